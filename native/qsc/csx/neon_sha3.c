// Two blocks with XAR, from Arm's SHA3 instructions.
#include "qsc/csx/neon_common.h"

#define KERNEL csx_neon_sha3
#define XOR_ROTATE(a, b, n) vxarq_u64(a, b, 64 - (n))

#include "qsc/csx/template.h"
