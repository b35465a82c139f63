// One state on any processor.
#define KERNEL wide_baseline_lane
#define PERMUTE wide_baseline_permute

#include "qsc/wide/scalar_template.h"
