// Two states on NEON beside a scalar one, for cores that run the SHA3 instructions on one vector
// unit of four. That unit gets only RAX1 and XAR, which each replace three instructions. EOR3 and
// BCAX replace two, and would leave the other units idle.
#define KERNEL keccak_neon_sha3_scalar
#define PAIR_EFFECT(left, right) vrax1q_u64(left, right)
#define PAIR_XOR_ROTATE(a, b, n) vxarq_u64(a, b, 64 - (n))

#include "keccak/neon_scalar_template.h"
