// What the x86 kernels on 128-bit registers share.
#include <immintrin.h>

typedef __m128i vector;

#define LOAD(memory) _mm_loadu_si128((const __m128i *)(memory))
#define STORE(memory, a) _mm_storeu_si128((__m128i *)(memory), a)
#define ADD(a, b) _mm_add_epi32(a, b)
#define XOR(a, b) _mm_xor_si128(a, b)
#define SWAP_PAIRS(a) _mm_shuffle_epi32(a, 0x4e)
#define SWAP_WORDS(a) _mm_shuffle_epi32(a, 0xb1)
