// One state on any processor.
#define KERNEL wide_baseline_lane

#include "qsc/wide/scalar_template.h"
