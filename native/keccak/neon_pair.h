// A word of each of two states in a 128-bit register: what every NEON kernel with lanes shares.
#include <arm_neon.h>

#include "platform.h"

// Without the SHA3 instructions, a rotation is a shift and a shift that inserts.
#define PAIR_ROTATE(a, n) vsriq_n_u64(vshlq_n_u64(a, n), a, 64 - (n))

ALWAYS_INLINE uint64x2_t gather_pair1(const uint8_t *const *inputs, size_t at) {
  return vreinterpretq_u64_u8(vcombine_u8(vld1_u8(inputs[0] + at), vld1_u8(inputs[1] + at)));
}

ALWAYS_INLINE void gather_pair4(uint64x2_t *words, const uint8_t *const *inputs, size_t at) {
  for (size_t w = 0; w < 4; w += 2) {
    const uint64x2_t first = vreinterpretq_u64_u8(vld1q_u8(inputs[0] + at + 8 * w));
    const uint64x2_t second = vreinterpretq_u64_u8(vld1q_u8(inputs[1] + at + 8 * w));
    words[w] = vzip1q_u64(first, second);
    words[w + 1] = vzip2q_u64(first, second);
  }
}
