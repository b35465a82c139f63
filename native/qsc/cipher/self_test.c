// The known-answer tests that a kernel must pass before it is chosen.
#include "qsc/cipher/kernels.h"
#include "qsc/wide/sponge.h"

enum { ANSWER_BYTES = 16 };

// Keys and data are the bytes i mod 251. The answers come from test/qsc/ciphers/model.mjs, and
// those of the keystreams start their SHA3-256.
static const uint8_t csx_answer[ANSWER_BYTES] = {0xeb, 0xa1, 0xd9, 0x9c, 0xf5, 0xd7, 0x6a, 0x56,
                                                 0x31, 0x78, 0x42, 0x09, 0xcf, 0x22, 0x19, 0xe7};
static const uint8_t rcs_answer[ANSWER_BYTES] = {0x2d, 0xb0, 0xa0, 0xc6, 0x73, 0x58, 0x8a, 0x9c,
                                                 0x06, 0x99, 0xf7, 0x81, 0xe2, 0xf6, 0xa8, 0xb0};
static const uint8_t qmac_answer[ANSWER_BYTES] = {0xeb, 0xe3, 0x83, 0xdb, 0xd1, 0xd9, 0xeb, 0x89,
                                                  0x3f, 0xe0, 0xef, 0x3d, 0x66, 0x63, 0x40, 0x44};

static void fill(void *memory, size_t length) {
  for (size_t i = 0; i < length; i++) ((uint8_t *)memory)[i] = (uint8_t)(i % 251);
}

bool keystream_passes_self_test(const keystream_kernel *kernel) {
  if (kernel->narrow != NULL && !keystream_passes_self_test(kernel->narrow)) return false;
  // The counter wraps in every word, inside the first batch.
  keystream stream = {.counter = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}, .rounds = 22};
  uint8_t data[LONGEST_BATCH];
  fill(&stream.key, sizeof stream.key);
  fill(data, sizeof data);
  if (kernel->prepare != NULL) kernel->prepare(&stream);
  keystream_apply(kernel, &stream, data, data, sizeof data);

  wide_sponge sha3;
  wide_sponge_start(&sha3, 136, KECCAK_ROUNDS, 0x06);
  wide_sponge_absorb(&keccak_baseline, &sha3, data, sizeof data);
  wide_sponge_squeeze(&keccak_baseline, &sha3, data, ANSWER_BYTES);
  const uint8_t *answer = kernel->block_length == CSX_BLOCK ? csx_answer : rcs_answer;
  return equal_bytes(data, answer, ANSWER_BYTES);
}

bool qmac_passes_self_test(const qmac_kernel *kernel) {
  qmac state;
  uint8_t data[8 * QMAC_BLOCK];
  fill(&state, sizeof state);
  fill(data, sizeof data);
  qmac_feed(kernel, &state, data, sizeof data);
  xor_bytes(state.sum, state.sum + ANSWER_BYTES, ANSWER_BYTES);
  return equal_bytes(state.sum, qmac_answer, ANSWER_BYTES);
}
