// The known-answer tests that a kernel must pass before it is chosen.
#include "qsc/cipher/kernels.h"
#include "qsc/wide/sponge.h"

enum { ANSWER_BYTES = 16 };

// Keys and data are the bytes i mod 251. The answers come from test/qsc/ciphers/model.mjs, and
// those of the keystreams start their SHA3-256.
static const uint8_t csx_answer[ANSWER_BYTES] = {0xd2, 0xd8, 0x1f, 0x3a, 0x1b, 0x96, 0xfb, 0x19,
                                                 0x69, 0x4d, 0xb4, 0x21, 0x23, 0x88, 0x51, 0xbd};
static const uint8_t rcs_answer[ANSWER_BYTES] = {0x64, 0x37, 0xcf, 0x4b, 0x08, 0x3e, 0x5a, 0xd5,
                                                 0x9d, 0xb1, 0xd1, 0x2b, 0x82, 0xbf, 0x8f, 0x94};
static const uint8_t qmac_answer[ANSWER_BYTES] = {0xeb, 0xe3, 0x83, 0xdb, 0xd1, 0xd9, 0xeb, 0x89,
                                                  0x3f, 0xe0, 0xef, 0x3d, 0x66, 0x63, 0x40, 0x44};

static void fill(void *memory, size_t length) {
  for (size_t i = 0; i < length; i++) ((uint8_t *)memory)[i] = (uint8_t)(i % 251);
}

bool keystream_passes_self_test(const keystream_kernel *kernel) {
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
