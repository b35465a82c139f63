// Two states on plain NEON, beside a scalar one.
#define KERNEL keccak_neon_scalar
#define PAIR_EFFECT(left, right) veorq_u64(left, PAIR_ROTATE(right, 1))
#define PAIR_XOR_ROTATE(a, b, n) PAIR_ROTATE(veorq_u64(a, b), n)

#include "keccak/neon_scalar_template.h"
