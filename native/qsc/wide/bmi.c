// One state with ANDN and RORX.
#define KERNEL wide_bmi_lane
#define PERMUTE wide_bmi_permute

#include "qsc/wide/scalar_template.h"
