// Eight blocks in 512-bit registers.
#include "qsc/csx/avx512_common.h"

#define KERNEL csx_avx512
#define WIDTH 8
#define NARROW &csx_portable
#define NARROW_BLOCKS 2

typedef __m512i vector;

#define LOAD(words) _mm512_loadu_si512(words)
#define BROADCAST(word) _mm512_set1_epi64((long long)(word))
#define ADD(a, b) _mm512_add_epi64(a, b)
#define XOR_ROTATE XOR_ROTATE_512
#define xor_blocks xor_eight_blocks

#include "qsc/csx/template.h"
