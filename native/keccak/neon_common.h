// What the two kernels share that run two states on NEON alone.
#include "keccak/neon_pair.h"

#define WIDTH 2
#define BREAK_EVEN 2

typedef uint64x2_t vector;

#define LOAD(words) vld1q_u64(words)
#define STORE(words, a) vst1q_u64(words, a)
#define BROADCAST(word) vdupq_n_u64(word)
#define XOR(a, b) veorq_u64(a, b)
#define gather1 gather_pair1
#define gather4 gather_pair4
