// One block in general registers.
#include "qsc/cipher/keystream.h"

#define KERNEL csx_portable
#define WIDTH 1
#define NARROW NULL
#define NARROW_BLOCKS 0

typedef uint64_t vector;

#define LOAD(words) (words)[0]
#define BROADCAST(word) (word)
#define ADD(a, b) ((a) + (b))
#define XOR_ROTATE(a, b, n) (((a) ^ (b)) << (n) | ((a) ^ (b)) >> (64 - (n)))

ALWAYS_INLINE void xor_blocks(const vector *words, const uint8_t *input, uint8_t *output) {
  for (unsigned w = 0; w < CSX_WORDS; w++)
    store64(output + 8 * w, load64(input + 8 * w) ^ words[w]);
}

#include "qsc/csx/template.h"
