// One state with Arm's SHA3 instructions, a word in the low half of each of 25 vector registers.
#include <arm_neon.h>

#include "keccak/neon_sha3_ops.h"
#include "platform.h"

#define KERNEL keccak_neon_sha3_lane
#define SINGLE keccak_neon_sha3_single
#define PERMUTE_ODD_ROUNDS keccak_baseline.permute
#define WIDTH 1
#define BREAK_EVEN 1

typedef uint64x2_t vector;

#define LOAD(words) vld1q_dup_u64(words)
#define STORE(words, a) vst1q_lane_u64(words, a, 0)
#define BROADCAST(word) vdupq_n_u64(word)
#define XOR(a, b) veorq_u64(a, b)

#include "keccak/single_template.h"
