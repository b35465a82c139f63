// Needs PCLMULQDQ and SSSE3.
#include <immintrin.h>

#define KERNEL qmac_pclmul

typedef __m128i pair;

#define LOAD(bytes) _mm_loadu_si128((const pair *)(bytes))
#define STORE(bytes, a) _mm_storeu_si128((pair *)(bytes), a)
#define ZERO _mm_setzero_si128()
#define XOR(a, b) _mm_xor_si128(a, b)
#define SHIFT_LEFT(a, n) _mm_slli_epi64(a, n)
#define SHIFT_RIGHT(a, n) _mm_srli_epi64(a, n)
#define STRADDLE(a, b) _mm_alignr_epi8(b, a, 8)
#define MULTIPLY_LOW(a, b) _mm_clmulepi64_si128(a, b, 0x00)
#define MULTIPLY_HIGH(a, b) _mm_clmulepi64_si128(a, b, 0x11)

#include "qsc/qmac/template.h"
