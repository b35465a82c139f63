// A block in two 128-bit registers. Needs AES-NI and SSE4.1.
#include <immintrin.h>

#include "qsc/rcs/shift.h"

#define KERNEL rcs_aesni
#define GROUP_BLOCKS 1

typedef struct {
  __m128i low, high;
} group;

ALWAYS_INLINE group load_group(const uint8_t *bytes) {
  const __m128i *halves = (const __m128i *)bytes;
  return (group){_mm_loadu_si128(halves), _mm_loadu_si128(halves + 1)};
}

#define load_key load_group

ALWAYS_INLINE void store_group(uint8_t *bytes, group a) {
  _mm_storeu_si128((__m128i *)bytes, a.low);
  _mm_storeu_si128((__m128i *)bytes + 1, a.high);
}

ALWAYS_INLINE group xor_groups(group a, group b) {
  return (group){_mm_xor_si128(a.low, b.low), _mm_xor_si128(a.high, b.high)};
}

ALWAYS_INLINE group shift(group a) {
  const __m128i crossing = _mm_setr_epi8(0, -1, -1, -1, 0, 0, -1, -1, 0, 0, -1, -1, 0, 0, 0, -1);
  const __m128i order = load_group(rcs_shift).low;  // the shuffle ignores which half an index names
  return (group){_mm_shuffle_epi8(_mm_blendv_epi8(a.low, a.high, crossing), order),
                 _mm_shuffle_epi8(_mm_blendv_epi8(a.high, a.low, crossing), order)};
}

ALWAYS_INLINE group middle_round(group a, group key) {
  a = shift(a);
  return (group){_mm_aesenc_si128(a.low, key.low), _mm_aesenc_si128(a.high, key.high)};
}

ALWAYS_INLINE group last_round(group a, group key) {
  a = shift(a);
  return (group){_mm_aesenclast_si128(a.low, key.low), _mm_aesenclast_si128(a.high, key.high)};
}

#include "qsc/rcs/template.h"
