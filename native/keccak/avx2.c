// Four states in 256-bit registers.
#include "keccak/source_order.h"

#include <immintrin.h>

#include "platform.h"

#define KERNEL keccak_avx2
#define WIDTH 4
#define BREAK_EVEN 2

typedef __m256i vector;

#define LOAD(words) _mm256_loadu_si256((const __m256i *)(words))
#define STORE(words, a) _mm256_storeu_si256((__m256i *)(words), a)
#define BROADCAST(word) _mm256_set1_epi64x((long long)(word))
#define XOR(a, b) _mm256_xor_si256(a, b)
#define CHI(a, b, c) XOR(a, _mm256_andnot_si256(b, c))
#define ROTATE(a, n) rotate(a, n)

// AVX2 has no rotation. Whole bytes take one shuffle, and an addition spares the shifters.
ALWAYS_INLINE vector rotate(vector a, int n) {
  if (n == 8) {
    return _mm256_shuffle_epi8(a, _mm256_setr_epi64x(0x0605040302010007, 0x0e0d0c0b0a09080f,
                                                     0x0605040302010007, 0x0e0d0c0b0a09080f));
  }
  if (n == 56) {
    return _mm256_shuffle_epi8(a, _mm256_setr_epi64x(0x0007060504030201, 0x080f0e0d0c0b0a09,
                                                     0x0007060504030201, 0x080f0e0d0c0b0a09));
  }
  const vector shifted = n == 1 ? _mm256_add_epi64(a, a) : _mm256_slli_epi64(a, n);
  return _mm256_or_si256(shifted, _mm256_srli_epi64(a, 64 - n));
}

ALWAYS_INLINE vector gather1(const uint8_t *const *inputs, size_t at) {
  return _mm256_setr_epi64x((long long)load64(inputs[0] + at), (long long)load64(inputs[1] + at),
                            (long long)load64(inputs[2] + at), (long long)load64(inputs[3] + at));
}

ALWAYS_INLINE vector load_halves(const uint8_t *low, const uint8_t *high) {
  return _mm256_inserti128_si256(_mm256_castsi128_si256(_mm_loadu_si128((const __m128i *)low)),
                                 _mm_loadu_si128((const __m128i *)high), 1);
}

ALWAYS_INLINE void gather2(vector *words, const uint8_t *const *inputs, size_t at) {
  const vector even_lanes = load_halves(inputs[0] + at, inputs[2] + at);
  const vector odd_lanes = load_halves(inputs[1] + at, inputs[3] + at);
  words[0] = _mm256_unpacklo_epi64(even_lanes, odd_lanes);
  words[1] = _mm256_unpackhi_epi64(even_lanes, odd_lanes);
}

ALWAYS_INLINE void gather4(vector *words, const uint8_t *const *inputs, size_t at) {
  gather2(words, inputs, at);
  gather2(words + 2, inputs, at + 16);
}

#include "keccak/lanes_template.h"
