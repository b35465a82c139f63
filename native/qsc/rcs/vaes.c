// Two blocks in a 512-bit register, where a round is two instructions. Needs VAES and VBMI.
#include <immintrin.h>

#include "qsc/rcs/shift.h"

#define KERNEL rcs_vaes
#define GROUP_BLOCKS 2

typedef __m512i group;

#define load_group _mm512_loadu_si512
#define store_group _mm512_storeu_si512
#define xor_groups _mm512_xor_si512

ALWAYS_INLINE group load_key(const uint8_t *bytes) {
  return _mm512_broadcast_i64x4(_mm256_loadu_si256((const __m256i *)bytes));
}

ALWAYS_INLINE group shift(group a) {
  const group block_starts = _mm512_maskz_mov_epi64(0xf0, _mm512_set1_epi8(32));
  return _mm512_permutexvar_epi8(_mm512_or_si512(load_key(rcs_shift), block_starts), a);
}

#define middle_round(a, key) _mm512_aesenc_epi128(shift(a), key)
#define last_round(a, key) _mm512_aesenclast_epi128(shift(a), key)

#include "qsc/rcs/template.h"
