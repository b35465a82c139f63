// CubeHash on NEON.
#include <arm_neon.h>

#define KERNEL cubehash_neon

typedef uint32x4_t vector;

#define LOAD(memory) vreinterpretq_u32_u8(vld1q_u8((const uint8_t *)(memory)))
#define STORE(memory, a) vst1q_u32(memory, a)
#define ADD(a, b) vaddq_u32(a, b)
#define XOR(a, b) veorq_u32(a, b)
#define ROTATE(a, n) vsriq_n_u32(vshlq_n_u32(a, n), a, 32 - (n))
#define SWAP_PAIRS(a) vextq_u32(a, a, 2)
#define SWAP_WORDS(a) vrev64q_u32(a)

#include "cubehash/vector_template.h"
