// CubeHash with AVX-512VL's rotation. Wider registers would put a slow shuffle in every round.
#include "cubehash/x86_common.h"

#define KERNEL cubehash_avx512
#define ROTATE(a, n) _mm_rol_epi32(a, n)

#include "cubehash/vector_template.h"
