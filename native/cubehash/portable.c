// CubeHash's round in plain C.
#include "cubehash/cubehash.h"

// Constant indices turn the swaps into a renaming of variables.
#define EACH_OF_FOUR(step, n) step(n) step(n + 1) step(n + 2) step(n + 3)
#define EACH_WORD(step) \
  EACH_OF_FOUR(step, 0) EACH_OF_FOUR(step, 4) EACH_OF_FOUR(step, 8) EACH_OF_FOUR(step, 12)
#define ADD_ROTATE(n)   \
  sum[n] = b[n] + a[n]; \
  rotated[n] = a[n] << shift | a[n] >> (32 - shift);
#define SWAP_XOR(n)                      \
  a[n] = rotated[(n) ^ a_swap] ^ sum[n]; \
  b[n] = sum[(n) ^ b_swap];

ALWAYS_INLINE void half_round(uint32_t *a, uint32_t *b, int shift, int a_swap, int b_swap) {
  uint32_t sum[16], rotated[16];
  EACH_WORD(ADD_ROTATE)
  EACH_WORD(SWAP_XOR)
}

static void apply_rounds(uint32_t *words, unsigned rounds) {
  for (; rounds > 0; rounds--) {
    half_round(words, words + 16, 7, 8, 2);
    half_round(words, words + 16, 11, 4, 1);
  }
}

static void absorb(uint32_t *words, const uint8_t *data, size_t blocks, unsigned rounds) {
  for (; blocks > 0; blocks--, data += CUBEHASH_FAST_BLOCK) {
    xor_bytes((uint8_t *)words, data, CUBEHASH_FAST_BLOCK);
    apply_rounds(words, rounds);
  }
}

const cubehash_kernel cubehash_portable = {apply_rounds, absorb};
