// The XKCP builds of deps/xkcp, behind our kernel contract. Scalar assembly is no faster.
#include "keccak/kernel.h"

typedef size_t xkcp_loop(void *words, unsigned rate_words, const uint8_t *data, size_t length);

ALWAYS_INLINE void absorb_with(void (*permute)(uint64_t *, unsigned), xkcp_loop *loop,
                               uint64_t *words, const uint8_t *data, size_t blocks, size_t rate,
                               unsigned rounds) {
  // XKCP's loops keep the state in registers between blocks, but read their input as words.
  if (loop != NULL && (uintptr_t)data % 8 == 0) {
    loop(words, (unsigned)rate / 8, data, blocks * rate);
    return;
  }
  for (; blocks > 0; blocks--, data += rate) {
    xor_bytes((uint8_t *)words, data, rate);
    permute(words, rounds);
  }
}

#define XKCP_BUILD(kernel, prefix)                                                             \
  void prefix##Permute_Nrounds(void *, unsigned);                                              \
  void prefix##Permute_24rounds(void *);                                                       \
  xkcp_loop prefix##24rounds_FastLoop_Absorb, prefix##12rounds_FastLoop_Absorb;                \
  static void prefix##permute(uint64_t *words, unsigned rounds) {                              \
    if (rounds == 24) {                                                                        \
      prefix##Permute_24rounds(words);                                                         \
    } else {                                                                                   \
      prefix##Permute_Nrounds(words, rounds);                                                  \
    }                                                                                          \
  }                                                                                            \
  static void prefix##absorb(uint64_t *words, const uint8_t *data, size_t blocks, size_t rate, \
                             unsigned rounds) {                                                \
    xkcp_loop *loop = rounds == 24   ? prefix##24rounds_FastLoop_Absorb                        \
                      : rounds == 12 ? prefix##12rounds_FastLoop_Absorb                        \
                                     : NULL;                                                   \
    absorb_with(prefix##permute, loop, words, data, blocks, rate, rounds);                     \
  }                                                                                            \
  const keccak_single kernel = {prefix##permute, prefix##absorb, NULL}

XKCP_BUILD(keccak_baseline, xkcp_baseline_);
#ifdef PLATFORM_X64
XKCP_BUILD(keccak_bmi, xkcp_bmi_);
#endif
