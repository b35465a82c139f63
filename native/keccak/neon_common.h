// What the two NEON kernels share: two states in 128-bit registers.
#include <arm_neon.h>

#include "platform.h"

#define WIDTH 2
#define BREAK_EVEN 2

typedef uint64x2_t vector;

#define LOAD(words) vld1q_u64(words)
#define STORE(words, a) vst1q_u64(words, a)
#define BROADCAST(word) vdupq_n_u64(word)
#define XOR(a, b) veorq_u64(a, b)

ALWAYS_INLINE vector gather1(const uint8_t *const *inputs, size_t at) {
  return vreinterpretq_u64_u8(vcombine_u8(vld1_u8(inputs[0] + at), vld1_u8(inputs[1] + at)));
}

ALWAYS_INLINE void gather4(vector *words, const uint8_t *const *inputs, size_t at) {
  for (size_t w = 0; w < 4; w += 2) {
    const vector first = vreinterpretq_u64_u8(vld1q_u8(inputs[0] + at + 8 * w));
    const vector second = vreinterpretq_u64_u8(vld1q_u8(inputs[1] + at + 8 * w));
    words[w] = vzip1q_u64(first, second);
    words[w + 1] = vzip2q_u64(first, second);
  }
}
