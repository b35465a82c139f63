// What the two NEON kernels share: two blocks in 128-bit registers.
#include <arm_neon.h>

#include "qsc/cipher/keystream.h"

#define WIDTH 2
#define NARROW &csx_portable
#define NARROW_BLOCKS 1

typedef uint64x2_t vector;

#define LOAD(words) vld1q_u64(words)
#define BROADCAST(word) vdupq_n_u64(word)
#define ADD(a, b) vaddq_u64(a, b)

ALWAYS_INLINE void xor_at(size_t at, vector stream, const uint8_t *input, uint8_t *output) {
  vst1q_u8(output + at, veorq_u8(vld1q_u8(input + at), vreinterpretq_u8_u64(stream)));
}

ALWAYS_INLINE void xor_blocks(const vector *words, const uint8_t *input, uint8_t *output) {
  for (size_t w = 0; w < CSX_WORDS; w += 2) {
    xor_at(8 * w, vzip1q_u64(words[w], words[w + 1]), input, output);
    xor_at(8 * w + CSX_BLOCK, vzip2q_u64(words[w], words[w + 1]), input, output);
  }
}
