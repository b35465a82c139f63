// CubeHash on four 256-bit registers. It ties with SSE2 on Zen 5, but llvm-mca puts it 30% to 45%
// ahead on the processors that select it, from Haswell to Zen 3.
#include <immintrin.h>

#include "cubehash/cubehash.h"

#define LOAD(memory) _mm256_loadu_si256((const __m256i *)(memory))
#define STORE(memory, a) _mm256_storeu_si256((__m256i *)(memory), a)
#define ADD(a, b) _mm256_add_epi32(a, b)
#define XOR(a, b) _mm256_xor_si256(a, b)
#define ROTATE(a, n) _mm256_or_si256(_mm256_slli_epi32(a, n), _mm256_srli_epi32(a, 32 - (n)))
#define SWAP_HALVES(a) _mm256_permute2x128_si256(a, a, 1)

// With `data` NULL, each block is only its rounds.
ALWAYS_INLINE void run(uint32_t *words, const uint8_t *data, size_t blocks, unsigned rounds) {
  __m256i a0 = LOAD(words), a1 = LOAD(words + 8), b0 = LOAD(words + 16), b1 = LOAD(words + 24);
  for (size_t block = 0; block < blocks; block++) {
    if (data != NULL) a0 = XOR(a0, LOAD(data + block * CUBEHASH_FAST_BLOCK));
    for (unsigned round = 0; round < rounds; round++) {
      b0 = ADD(b0, a0);
      b1 = ADD(b1, a1);
      const __m256i half0 = XOR(ROTATE(a1, 7), b0), half1 = XOR(ROTATE(a0, 7), b1);
      b0 = ADD(_mm256_shuffle_epi32(b0, 0x4e), half0);
      b1 = ADD(_mm256_shuffle_epi32(b1, 0x4e), half1);
      a0 = XOR(ROTATE(SWAP_HALVES(half0), 11), b0);
      a1 = XOR(ROTATE(SWAP_HALVES(half1), 11), b1);
      b0 = _mm256_shuffle_epi32(b0, 0xb1);
      b1 = _mm256_shuffle_epi32(b1, 0xb1);
    }
  }
  STORE(words, a0);
  STORE(words + 8, a1);
  STORE(words + 16, b0);
  STORE(words + 24, b1);
}

static void apply_rounds(uint32_t *words, unsigned rounds) { run(words, NULL, 1, rounds); }

static void absorb(uint32_t *words, const uint8_t *data, size_t blocks, unsigned rounds) {
  run(words, data, blocks, rounds);
}

const cubehash_kernel cubehash_avx2 = {apply_rounds, absorb};
