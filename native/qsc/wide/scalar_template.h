// The lanes' round on one 64-bit lane, because XKCP cannot be given other round constants. A file
// defines KERNEL, the name to define, and then includes this one.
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

#include "keccak/lanes_template.h"
