// Two blocks with the NEON that every 64-bit Arm processor has.
#include "qsc/csx/neon_common.h"

#define KERNEL csx_neon
#define ROTATE(a, n) vsriq_n_u64(vshlq_n_u64(a, n), a, 64 - (n))
#define XOR_ROTATE(a, b, n) ROTATE(veorq_u64(a, b), n)

#include "qsc/csx/template.h"
