// CubeHash's round on eight vectors of four words. A kernel file defines these, then includes this:
//
//   KERNEL, vector, LOAD, STORE, ADD, XOR
//   ROTATE(a, n)    left
//   SWAP_PAIRS(a)   word n becomes word n ^ 2
//   SWAP_WORDS(a)   word n becomes word n ^ 1
#include "cubehash/cubehash.h"

typedef struct {
  vector a0, a1, a2, a3, b0, b1, b2, b3;
} registers;

ALWAYS_INLINE registers load_state(const uint32_t *words) {
  const registers s = {LOAD(words),      LOAD(words + 4),  LOAD(words + 8),  LOAD(words + 12),
                       LOAD(words + 16), LOAD(words + 20), LOAD(words + 24), LOAD(words + 28)};
  return s;
}

ALWAYS_INLINE void store_state(uint32_t *words, registers s) {
  STORE(words, s.a0);
  STORE(words + 4, s.a1);
  STORE(words + 8, s.a2);
  STORE(words + 12, s.a3);
  STORE(words + 16, s.b0);
  STORE(words + 20, s.b1);
  STORE(words + 24, s.b2);
  STORE(words + 28, s.b3);
}

// A's swaps exchange whole vectors, so each pair of vectors takes a half round by itself.
#define HALF_ROUND(x, y, shift, swap)               \
  {                                                 \
    const vector sum_x = ADD(s.b##x, s.a##x);       \
    const vector sum_y = ADD(s.b##y, s.a##y);       \
    const vector rotated_x = ROTATE(s.a##x, shift); \
    s.a##x = XOR(ROTATE(s.a##y, shift), sum_x);     \
    s.a##y = XOR(rotated_x, sum_y);                 \
    s.b##x = swap(sum_x);                           \
    s.b##y = swap(sum_y);                           \
  }

ALWAYS_INLINE registers after_rounds(registers s, unsigned rounds) {
  for (; rounds > 0; rounds--) {
    HALF_ROUND(0, 2, 7, SWAP_PAIRS)
    HALF_ROUND(1, 3, 7, SWAP_PAIRS)
    HALF_ROUND(0, 1, 11, SWAP_WORDS)
    HALF_ROUND(2, 3, 11, SWAP_WORDS)
  }
  return s;
}

static void apply_rounds(uint32_t *words, unsigned rounds) {
  store_state(words, after_rounds(load_state(words), rounds));
}

static void absorb(uint32_t *words, const uint8_t *data, size_t blocks, unsigned rounds) {
  registers s = load_state(words);
  for (; blocks > 0; blocks--, data += CUBEHASH_FAST_BLOCK) {
    s.a0 = XOR(s.a0, LOAD(data));
    s.a1 = XOR(s.a1, LOAD(data + 16));
    s = after_rounds(s, rounds);
  }
  store_state(words, s);
}

const cubehash_kernel KERNEL = {apply_rounds, absorb};
