// Sixteen blocks in all 32 registers. Eight leave half of the pipes idle on processors whose vector
// instructions take two cycles, such as Zen 5.
#include "qsc/csx/avx512_common.h"

#define KERNEL csx_avx512_double
#define WIDTH 16
#define NARROW &csx_avx512
#define NARROW_BLOCKS 8

typedef struct {
  __m512i first, second;
} vector;

#define LOAD(words) ((vector){_mm512_loadu_si512(words), _mm512_loadu_si512((words) + 8)})
#define BROADCAST(word) \
  ((vector){_mm512_set1_epi64((long long)(word)), _mm512_set1_epi64((long long)(word))})
#define ADD(a, b) \
  ((vector){_mm512_add_epi64((a).first, (b).first), _mm512_add_epi64((a).second, (b).second)})
#define XOR_ROTATE(a, b, n) \
  ((vector){XOR_ROTATE_512((a).first, (b).first, n), XOR_ROTATE_512((a).second, (b).second, n)})

ALWAYS_INLINE void xor_blocks(const vector *words, const uint8_t *input, uint8_t *output) {
  __m512i first[CSX_WORDS], second[CSX_WORDS];
  for (size_t w = 0; w < CSX_WORDS; w++) {
    first[w] = words[w].first;
    second[w] = words[w].second;
  }
  xor_eight_blocks(first, input, output);
  xor_eight_blocks(second, input + 8 * CSX_BLOCK, output + 8 * CSX_BLOCK);
}

#include "qsc/csx/template.h"
