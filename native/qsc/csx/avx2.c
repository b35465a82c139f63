// Four blocks in 256-bit registers.
#include <immintrin.h>

#include "qsc/cipher/keystream.h"

#define KERNEL csx_avx2
#define WIDTH 4
#define NARROW &csx_portable
#define NARROW_BLOCKS 2

typedef __m256i vector;

#define LOAD(words) _mm256_loadu_si256((const vector *)(words))
#define BROADCAST(word) _mm256_set1_epi64x((long long)(word))
#define ADD(a, b) _mm256_add_epi64(a, b)
#define ROTATE(a, n) _mm256_or_si256(_mm256_slli_epi64(a, n), _mm256_srli_epi64(a, 64 - (n)))
#define XOR_ROTATE(a, b, n) ROTATE(_mm256_xor_si256(a, b), n)

ALWAYS_INLINE void xor_at(size_t at, vector stream, const uint8_t *input, uint8_t *output) {
  _mm256_storeu_si256((vector *)(output + at), _mm256_xor_si256(LOAD(input + at), stream));
}

ALWAYS_INLINE void xor_blocks(const vector *words, const uint8_t *input, uint8_t *output) {
  for (size_t w = 0; w < CSX_WORDS; w += 4) {
    const vector even01 = _mm256_unpacklo_epi64(words[w], words[w + 1]);
    const vector odd01 = _mm256_unpackhi_epi64(words[w], words[w + 1]);
    const vector even23 = _mm256_unpacklo_epi64(words[w + 2], words[w + 3]);
    const vector odd23 = _mm256_unpackhi_epi64(words[w + 2], words[w + 3]);
    xor_at(8 * w, _mm256_permute2x128_si256(even01, even23, 0x20), input, output);
    xor_at(8 * w + CSX_BLOCK, _mm256_permute2x128_si256(odd01, odd23, 0x20), input, output);
    xor_at(8 * w + 2 * CSX_BLOCK, _mm256_permute2x128_si256(even01, even23, 0x31), input, output);
    xor_at(8 * w + 3 * CSX_BLOCK, _mm256_permute2x128_si256(odd01, odd23, 0x31), input, output);
  }
}

#include "qsc/csx/template.h"
