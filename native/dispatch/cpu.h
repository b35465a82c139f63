// The one place that asks the processor and the operating system what they are and support.
#ifndef SHA3_DISPATCH_CPU_H
#define SHA3_DISPATCH_CPU_H

#include "platform.h"

BEGIN_C_API

enum {
  CPU_AVX2 = 1 << 0,    // with BMI1 and BMI2
  CPU_AVX512 = 1 << 1,  // F and VL, with all of the above
  CPU_NEON = 1 << 2,
  CPU_ARM_SHA3 = 1 << 3,
  CPU_AES = 1 << 4,      // AES-NI with SSE4.1, or Arm's AESE and AESMC
  CPU_CLMUL = 1 << 5,    // PCLMULQDQ with SSE4.1, or Arm's PMULL
  CPU_VAES512 = 1 << 6,  // VAES on 512 bits, with AVX-512 BW and VBMI

  // At most one of these: the Arm cores that have an order of back ends of their own.
  CPU_CORE_APPLE = 1 << 7,
  CPU_CORE_NEOVERSE_N1 = 1 << 8,
  CPU_CORE_NEOVERSE_V = 1 << 9,  // V1 and V2
};

// A virtual machine traps these queries, so ask once and keep the answer.
unsigned cpu_features(void);

END_C_API

#endif
