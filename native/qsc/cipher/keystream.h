// Counter mode, which CSX and RCS share.
#ifndef SHA3_QSC_CIPHER_KEYSTREAM_H
#define SHA3_QSC_CIPHER_KEYSTREAM_H

#include "platform.h"

BEGIN_C_API

enum {
  CSX_WORDS = 16,
  CSX_BLOCK = 128,
  CSX_COUNTER_AT = 12,  // the first of the two input words that hold the counter
  RCS_BLOCK = 32,
  RCS_MOST_ROUNDS = 30,
  COUNTER_WORDS = 4,
  LONGEST_BATCH = 2048,
};

typedef struct {
  uint64_t counter[COUNTER_WORDS];  // CSX uses the low two words, and so wraps at 2^128
  uint64_t rounds;                  // of RCS
  union {
    uint64_t input[CSX_WORDS];
    uint8_t round_keys[RCS_MOST_ROUNDS + 1][RCS_BLOCK];
  } key;
} keystream;

typedef struct keystream_kernel {
  unsigned block_length, batch_length;
  // XORs one batch with the blocks from the counter onwards. `output` may equal `input`.
  void (*apply)(const keystream *stream, const uint8_t *input, uint8_t *output);
  // Turns the round keys into the form that `apply` reads. May be NULL.
  void (*prepare)(keystream *stream);
  // A kernel with smaller batches, which is faster for up to `narrow_limit` bytes. May be NULL.
  const struct keystream_kernel *narrow;
  unsigned narrow_limit;
} keystream_kernel;

extern const keystream_kernel csx_portable, csx_avx2, csx_avx512, csx_avx512_double;
extern const keystream_kernel csx_neon, csx_neon_sha3;
extern const keystream_kernel rcs_portable, rcs_aesni, rcs_vaes, rcs_arm_aes;

// Carries through every word without a branch, because a derived nonce can be a secret.
ALWAYS_INLINE void counter_add(uint64_t *sum, const uint64_t *counter, uint64_t blocks) {
  uint64_t carry = blocks;
  for (unsigned i = 0; i < COUNTER_WORDS; i++) {
    const uint64_t word = counter[i] + carry;
    carry = word < carry;
    sum[i] = word;
  }
}

// XORs `input` with the keystream and advances the counter past the last block that was touched.
// `output` must equal `input` or lie apart from it.
void keystream_apply(const keystream_kernel *kernel, keystream *stream, const uint8_t *input,
                     uint8_t *output, size_t length);

END_C_API

#endif
