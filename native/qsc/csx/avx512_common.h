// What the two AVX-512 kernels share. They need AVX-512F only, which rotates in one instruction.
#include <immintrin.h>

#include "qsc/cipher/keystream.h"

#define XOR_ROTATE_512(a, b, n) _mm512_rol_epi64(_mm512_xor_si512(a, b), n)

ALWAYS_INLINE void xor_at(size_t at, __m512i stream, const uint8_t *input, uint8_t *output) {
  _mm512_storeu_si512(output + at, _mm512_xor_si512(_mm512_loadu_si512(input + at), stream));
}

// Quarter q of pairs[p] is words 2p and 2p + 1 of the block that lies 2q blocks after `at`.
ALWAYS_INLINE void xor_alternate_blocks(size_t at, const __m512i *pairs, const uint8_t *input,
                                        uint8_t *output) {
  const __m512i even01 = _mm512_shuffle_i64x2(pairs[0], pairs[1], 0x88);
  const __m512i odd01 = _mm512_shuffle_i64x2(pairs[0], pairs[1], 0xdd);
  const __m512i even23 = _mm512_shuffle_i64x2(pairs[2], pairs[3], 0x88);
  const __m512i odd23 = _mm512_shuffle_i64x2(pairs[2], pairs[3], 0xdd);
  xor_at(at, _mm512_shuffle_i64x2(even01, even23, 0x88), input, output);
  xor_at(at + 2 * CSX_BLOCK, _mm512_shuffle_i64x2(odd01, odd23, 0x88), input, output);
  xor_at(at + 4 * CSX_BLOCK, _mm512_shuffle_i64x2(even01, even23, 0xdd), input, output);
  xor_at(at + 6 * CSX_BLOCK, _mm512_shuffle_i64x2(odd01, odd23, 0xdd), input, output);
}

ALWAYS_INLINE void xor_eight_blocks(const __m512i *words, const uint8_t *input, uint8_t *output) {
  for (size_t w = 0; w < CSX_WORDS; w += 8) {
    __m512i even[4], odd[4];
    for (size_t p = 0; p < 4; p++) {
      even[p] = _mm512_unpacklo_epi64(words[w + 2 * p], words[w + 2 * p + 1]);
      odd[p] = _mm512_unpackhi_epi64(words[w + 2 * p], words[w + 2 * p + 1]);
    }
    xor_alternate_blocks(8 * w, even, input, output);
    xor_alternate_blocks(8 * w + CSX_BLOCK, odd, input, output);
  }
}
