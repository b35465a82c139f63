// Needs Arm's PMULL.
#include <arm_neon.h>

#define KERNEL qmac_pmull

typedef uint64x2_t pair;

#define LOAD(bytes) vreinterpretq_u64_u8(vld1q_u8(bytes))
#define STORE(bytes, a) vst1q_u8(bytes, vreinterpretq_u8_u64(a))
#define ZERO vdupq_n_u64(0)
#define XOR(a, b) veorq_u64(a, b)
#define SHIFT_LEFT(a, n) vshlq_n_u64(a, n)
#define SHIFT_RIGHT(a, n) vshrq_n_u64(a, n)
#define STRADDLE(a, b) vextq_u64(a, b, 1)
#define MULTIPLY_HIGH(a, b) \
  vreinterpretq_u64_p128(vmull_high_p64(vreinterpretq_p64_u64(a), vreinterpretq_p64_u64(b)))
#if defined(_MSC_VER) && !defined(__clang__)  // its vmull_p64 takes vectors, not words
#define LOW_WORD(a) vget_low_u64(a)
#else
#define LOW_WORD(a) vgetq_lane_p64(vreinterpretq_p64_u64(a), 0)
#endif
#define MULTIPLY_LOW(a, b) vreinterpretq_u64_p128(vmull_p64(LOW_WORD(a), LOW_WORD(b)))

#include "qsc/qmac/template.h"
