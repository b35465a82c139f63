// One state, with a word in each of 25 vector registers. Scalar code has only 16 registers and no
// three-input logic, and so needs twice the instructions. Needs AVX-512F and VL.
#include "keccak/avx512_common.h"
#include "platform.h"

#define KERNEL keccak_avx512_lane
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

#include "keccak/lanes_template.h"

static void permute(uint64_t *words, unsigned rounds) {
  if (rounds % 2 == 0 && rounds > 0) {
    keccak_permute_lanes(&KERNEL, words, keccak_last_constants(rounds), rounds);
  } else {
    keccak_bmi.permute(words, rounds);
  }
}

static void absorb_single(uint64_t *words, const uint8_t *data, size_t count, size_t rate,
                          unsigned rounds) {
  const keccak_blocks blocks = {&data, count, rate, rate};
  absorb(words, &blocks, keccak_last_constants(rounds), rounds);
}

const keccak_single keccak_avx512_single = {permute, absorb_single, &KERNEL};
