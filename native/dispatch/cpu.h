// The one place that asks the processor and the operating system what they support.
#ifndef SHA3_DISPATCH_CPU_H
#define SHA3_DISPATCH_CPU_H

#include "platform.h"

BEGIN_C_API

enum {
  CPU_AVX2 = 1 << 0,    // with BMI1 and BMI2
  CPU_AVX512 = 1 << 1,  // F and VL, with all of the above
  CPU_NEON = 1 << 2,
  CPU_ARM_SHA3 = 1 << 3,
};

// A virtual machine traps these queries, so ask once and keep the answer.
unsigned cpu_features(void);

END_C_API

#endif
