// One state with ANDN and RORX.
#define KERNEL wide_bmi_lane

#include "qsc/wide/scalar_template.h"
