// Eight states in 512-bit registers. Needs AVX-512F only. Theta keeps the template's form: as one
// three-input operation it is 9% slower on Zen 5, though Intel's two 512-bit pipes may differ.
#include "keccak/avx512_common.h"
#include "platform.h"

#define KERNEL keccak_avx512
#define WIDTH 8
#define BREAK_EVEN 2

typedef __m512i vector;

#define LOAD(words) _mm512_loadu_si512(words)
#define STORE(words, a) _mm512_storeu_si512(words, a)
#define BROADCAST(word) _mm512_set1_epi64((long long)(word))
#define XOR(a, b) _mm512_xor_si512(a, b)
#define XOR3(a, b, c) _mm512_ternarylogic_epi64(a, b, c, 0x96)
#define CHI(a, b, c) _mm512_ternarylogic_epi64(a, b, c, 0xd2)
// Theta as one three-input operation would save five a round, but Zen 5 runs only two of those a
// cycle against four plain ones, and is 9% faster this way.
#define ROTATE(a, n) _mm512_rol_epi64(a, n)

// Plain loads: the gather instruction is slow on AMD, and on Intel with current microcode.
ALWAYS_INLINE vector gather1(const uint8_t *const *inputs, size_t at) {
#define WORD(lane) (long long)load64(inputs[lane] + at)
  return _mm512_set_epi64(WORD(7), WORD(6), WORD(5), WORD(4), WORD(3), WORD(2), WORD(1), WORD(0));
#undef WORD
}

ALWAYS_INLINE vector load_halves(const uint8_t *low, const uint8_t *high) {
  return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_si256((const __m256i *)low)),
                            _mm256_loadu_si256((const __m256i *)high), 1);
}

ALWAYS_INLINE void gather4(vector *words, const uint8_t *const *inputs, size_t at) {
  const vector lanes02 = load_halves(inputs[0] + at, inputs[2] + at);
  const vector lanes13 = load_halves(inputs[1] + at, inputs[3] + at);
  const vector lanes46 = load_halves(inputs[4] + at, inputs[6] + at);
  const vector lanes57 = load_halves(inputs[5] + at, inputs[7] + at);
  const vector low_even = _mm512_unpacklo_epi64(lanes02, lanes13);
  const vector low_odd = _mm512_unpackhi_epi64(lanes02, lanes13);
  const vector high_even = _mm512_unpacklo_epi64(lanes46, lanes57);
  const vector high_odd = _mm512_unpackhi_epi64(lanes46, lanes57);
  const vector first_pairs = _mm512_set_epi64(13, 12, 9, 8, 5, 4, 1, 0);
  const vector second_pairs = _mm512_set_epi64(15, 14, 11, 10, 7, 6, 3, 2);
  words[0] = _mm512_permutex2var_epi64(low_even, first_pairs, high_even);
  words[1] = _mm512_permutex2var_epi64(low_odd, first_pairs, high_odd);
  words[2] = _mm512_permutex2var_epi64(low_even, second_pairs, high_even);
  words[3] = _mm512_permutex2var_epi64(low_odd, second_pairs, high_odd);
}

#include "keccak/lanes_template.h"
