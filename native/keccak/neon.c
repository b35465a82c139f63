// Two states on plain NEON.
#include "keccak/neon_common.h"

#define KERNEL keccak_neon
#define CHI(a, b, c) XOR(a, vbicq_u64(c, b))
#define ROTATE(a, n) PAIR_ROTATE(a, n)

#include "keccak/lanes_template.h"
