// The lanes' round on one 64-bit lane, because XKCP cannot be given other round constants. A file
// defines KERNEL and PERMUTE, the names to define, and then includes this one.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-tree-vectorize")  // packing pairs of words costs more than it saves
#endif

#include "qsc/wide/permutation.h"

#define WIDTH 1
#define BREAK_EVEN 1

typedef uint64_t vector;

#define LOAD(words) (*(words))
#define STORE(words, a) (*(words) = (a))
#define BROADCAST(word) (word)
#define XOR(a, b) ((a) ^ (b))
#define CHI(a, b, c) ((a) ^ (~(b) & (c)))
#define ROTATE(a, n) rotate(a, n)

ALWAYS_INLINE vector rotate(vector a, int n) { return a << n | a >> (64 - n); }

ALWAYS_INLINE vector gather1(const uint8_t *const *inputs, size_t at) {
  return load64(inputs[0] + at);
}

ALWAYS_INLINE void gather4(vector *words, const uint8_t *const *inputs, size_t at) {
  for (size_t w = 0; w < 4; w++) words[w] = gather1(inputs, at + 8 * w);
}

#include "keccak/lanes_template.h"

#define TAKE_WORD(i) even[i] = words[i];
#define GIVE_WORD(i) words[i] = even[i];

void PERMUTE(uint64_t *words, unsigned rounds) {
  vector even[KECCAK_WORDS], odd[KECCAK_WORDS];
  EACH_WORD(TAKE_WORD)
  for (unsigned i = 0; i < rounds; i += 2) {
    apply_round(odd, even, wide_round_constants[i]);
    apply_round(even, odd, wide_round_constants[i + 1]);
  }
  EACH_WORD(GIVE_WORD)
}
