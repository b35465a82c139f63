// One state, with a word in each of 25 vector registers. Scalar code has only 16 registers and no
// three-input logic, and so needs twice the instructions. Needs AVX-512F and VL.
#include "keccak/avx512_common.h"
#include "platform.h"

#define KERNEL keccak_avx512_lane
#define SINGLE keccak_avx512_single
#define PERMUTE_ODD_ROUNDS keccak_bmi.permute
#define WIDTH 1
#define BREAK_EVEN 1

typedef __m128i vector;

#define LOAD(words) BROADCAST(*(words))
#define STORE(words, a) _mm_storel_epi64((__m128i *)(words), a)
#define BROADCAST(word) _mm_set1_epi64x((long long)(word))
#define XOR(a, b) _mm_xor_si128(a, b)
#define XOR3(a, b, c) _mm_ternarylogic_epi64(a, b, c, 0x96)
#define CHI(a, b, c) _mm_ternarylogic_epi64(a, b, c, 0xd2)
#define ROTATE(a, n) _mm_rol_epi64(a, n)

#include "keccak/single_template.h"
