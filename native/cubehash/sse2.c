// CubeHash on SSE2, which every x64 processor has.
#include "cubehash/x86_common.h"

#define KERNEL cubehash_sse2
#define ROTATE(a, n) _mm_or_si128(_mm_slli_epi32(a, n), _mm_srli_epi32(a, 32 - (n)))

#include "cubehash/vector_template.h"
