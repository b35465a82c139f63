// Eight blocks in 512-bit registers, which rotate in one instruction. Needs AVX-512F only.
#include <immintrin.h>

#include "qsc/cipher/keystream.h"

#define KERNEL csx_avx512
#define WIDTH 8
#define NARROW &csx_portable
#define NARROW_BLOCKS 1

typedef __m512i vector;

#define LOAD(words) _mm512_loadu_si512(words)
#define BROADCAST(word) _mm512_set1_epi64((long long)(word))
#define ADD(a, b) _mm512_add_epi64(a, b)
#define XOR_ROTATE(a, b, n) _mm512_rol_epi64(_mm512_xor_si512(a, b), n)

ALWAYS_INLINE void xor_at(size_t at, vector stream, const uint8_t *input, uint8_t *output) {
  _mm512_storeu_si512(output + at, _mm512_xor_si512(LOAD(input + at), stream));
}

// Quarter q of pairs[p] is words 2p and 2p + 1 of the block that lies 2q blocks after `at`.
ALWAYS_INLINE void xor_alternate_blocks(size_t at, const vector *pairs, const uint8_t *input,
                                        uint8_t *output) {
  const vector even01 = _mm512_shuffle_i64x2(pairs[0], pairs[1], 0x88);
  const vector odd01 = _mm512_shuffle_i64x2(pairs[0], pairs[1], 0xdd);
  const vector even23 = _mm512_shuffle_i64x2(pairs[2], pairs[3], 0x88);
  const vector odd23 = _mm512_shuffle_i64x2(pairs[2], pairs[3], 0xdd);
  xor_at(at, _mm512_shuffle_i64x2(even01, even23, 0x88), input, output);
  xor_at(at + 2 * CSX_BLOCK, _mm512_shuffle_i64x2(odd01, odd23, 0x88), input, output);
  xor_at(at + 4 * CSX_BLOCK, _mm512_shuffle_i64x2(even01, even23, 0xdd), input, output);
  xor_at(at + 6 * CSX_BLOCK, _mm512_shuffle_i64x2(odd01, odd23, 0xdd), input, output);
}

ALWAYS_INLINE void xor_blocks(const vector *words, const uint8_t *input, uint8_t *output) {
  for (size_t w = 0; w < CSX_WORDS; w += 8) {
    vector even[4], odd[4];
    for (size_t p = 0; p < 4; p++) {
      even[p] = _mm512_unpacklo_epi64(words[w + 2 * p], words[w + 2 * p + 1]);
      odd[p] = _mm512_unpackhi_epi64(words[w + 2 * p], words[w + 2 * p + 1]);
    }
    xor_alternate_blocks(8 * w, even, input, output);
    xor_alternate_blocks(8 * w + CSX_BLOCK, odd, input, output);
  }
}

#include "qsc/csx/template.h"
