// Two states on NEON and a third in general registers, so that both kinds of unit work at once. A
// kernel file defines KERNEL and these, then includes this one:
//
//   PAIR_EFFECT(left, right)     left ^ rotate(right, 1)
//   PAIR_XOR_ROTATE(a, b, n)     rotate(a ^ b, n)
#if defined(__GNUC__) && !defined(__clang__)
// GCC's own order has up to three times the loads and stores for spilled words.
#pragma GCC optimize("no-tree-reassoc", "no-tree-ter", "no-schedule-insns")
#endif

#include "keccak/neon_pair.h"

#define WIDTH 3
#define BREAK_EVEN 2

typedef struct {
  uint64x2_t pair;
  uint64_t word;
} vector;

ALWAYS_INLINE vector join(uint64x2_t pair, uint64_t word) {
  const vector joined = {pair, word};
  return joined;
}

// Has both parts of a step ready at one point. Left alone, compilers emit over a hundred
// instructions of one kind in a row while the other units wait, and fuse steps into EOR3 and BCAX.
ALWAYS_INLINE vector end_step(uint64x2_t pair, uint64_t word) {
#if defined(__clang__)
  // Volatile keeps the source's order, which halves the spills. That saves more than it costs
  // `digest` to run the whole of its last round.
  __asm__ volatile("" : "+w"(pair), "+r"(word));
#elif defined(__GNUC__)
  __asm__("" : "+w"(pair), "+r"(word));
#endif
  return join(pair, word);
}

ALWAYS_INLINE uint64_t rotate_word(uint64_t a, int n) { return a << n | a >> (64 - n); }

ALWAYS_INLINE void store_vector(uint64_t *words, vector a) {
  vst1q_u64(words, a.pair);
  words[2] = a.word;
}

ALWAYS_INLINE vector xor_vectors(vector a, vector b) {
  return end_step(veorq_u64(a.pair, b.pair), a.word ^ b.word);
}

ALWAYS_INLINE vector and_not(vector a, vector b) {
  return end_step(vbicq_u64(a.pair, b.pair), a.word & ~b.word);
}

// No end_step: a column's five words have this term in common, and an asm would hide that.
ALWAYS_INLINE vector effect(vector left, vector right) {
  return join(PAIR_EFFECT(left.pair, right.pair), left.word ^ rotate_word(right.word, 1));
}

#define LOAD(words) join(vld1q_u64(words), (words)[2])
#define STORE(words, a) store_vector(words, a)
#define BROADCAST(word) join(vdupq_n_u64(word), word)
#define XOR(a, b) xor_vectors(a, b)
#define CHI(a, b, c) XOR(a, and_not(c, b))
#define THETA(a, left, right) XOR(a, effect(left, right))
#define THETA_RHO(a, left, right, n)                               \
  end_step(PAIR_XOR_ROTATE((a).pair, effect(left, right).pair, n), \
           rotate_word((a).word ^ effect(left, right).word, n))

ALWAYS_INLINE vector gather1(const uint8_t *const *inputs, size_t at) {
  return join(gather_pair1(inputs, at), load64(inputs[2] + at));
}

ALWAYS_INLINE void gather4(vector *words, const uint8_t *const *inputs, size_t at) {
  uint64x2_t pairs[4];
  gather_pair4(pairs, inputs, at);
  for (size_t w = 0; w < 4; w++) words[w] = join(pairs[w], load64(inputs[2] + at + 8 * w));
}

#include "keccak/lanes_template.h"
