// The known-answer test that a back end must pass before it is offered.
#include "dispatch/backend.h"
#include "keccak/batch.h"

enum { MESSAGES = KECCAK_MAX_LANES, MESSAGE_BYTES = 144, DIGEST_BYTES = 32, ANSWER_BYTES = 16 };

// Each answer starts the hash of the joined double hashes of eight messages, cut from the bytes
// i mod 251. They were computed with OpenSSL and with @noble/hashes.
static const uint8_t sha3_256_answer[ANSWER_BYTES] = {
    0x2d, 0x7b, 0xb8, 0x5d, 0xfc, 0x10, 0x4b, 0xe3, 0x76, 0x59, 0xde, 0xe9, 0xa8, 0x78, 0x17, 0x34};
static const uint8_t turboshake256_answer[ANSWER_BYTES] = {
    0x1b, 0x91, 0xf2, 0xce, 0x03, 0x34, 0x2c, 0x6e, 0xaa, 0xb4, 0xd1, 0x31, 0x41, 0xf5, 0xf2, 0xaf};

// The start of CubeHash16+16/32+32-256 of the empty message.
static const uint8_t cubehash_answer[ANSWER_BYTES] = {
    0x67, 0xdf, 0xa7, 0xb6, 0xb3, 0xcb, 0x27, 0xc5, 0x8c, 0x19, 0xdb, 0x1d, 0x7b, 0xbb, 0x7c, 0x45};

// The batches run on every lane, as long and as short messages, and the last hash on one state.
static bool keccak_passes(const keccak_kernels *kernels, uint8_t rounds, uint8_t suffix,
                          const uint8_t *answer) {
  ALIGNED(8) uint8_t data[MESSAGES * MESSAGE_BYTES];
  ALIGNED(8) uint8_t digests[MESSAGES * DIGEST_BYTES];
  for (size_t i = 0; i < sizeof data; i++) data[i] = (uint8_t)(i % 251);
  const packed_messages messages = {data, sizeof data, MESSAGES, NULL, MESSAGE_BYTES};
  sponge state = {.kind = SPONGE_KIND, .rate = 136, .rounds = rounds, .suffix = suffix};
  if (!sponge_hash_many(kernels, &state, &messages, digests, DIGEST_BYTES)) return false;
  const packed_messages again = {digests, sizeof digests, MESSAGES, NULL, DIGEST_BYTES};
  if (!sponge_hash_many(kernels, &state, &again, data, DIGEST_BYTES)) return false;
  sponge_absorb(kernels->single, &state, data, sizeof digests);
  sponge_finish(kernels->single, &state, digests, ANSWER_BYTES);
  return equal_bytes(digests, answer, ANSWER_BYTES);
}

static bool cubehash_passes(const cubehash_kernel *kernel) {
  cubehash state = {.kind = CUBEHASH_KIND,
                    .block_size = CUBEHASH_FAST_BLOCK,
                    .digest_length = DIGEST_BYTES,
                    .rounds = 16,
                    .init_rounds = 16};
  // Finishing by hand sends the padded block through the kernel's block loop.
  const uint8_t padding[CUBEHASH_FAST_BLOCK] = {0x80};
  cubehash_start(kernel, &state);
  cubehash_absorb(kernel, &state, padding, sizeof padding);
  state.words[CUBEHASH_WORDS - 1] ^= 1;
  kernel->rounds(state.words, 32);
  return equal_bytes((const uint8_t *)state.words, cubehash_answer, ANSWER_BYTES);
}

bool backend_passes_self_test(const backend *candidate) {
  return keccak_passes(&candidate->keccak, 24, 0x06, sha3_256_answer) &&
         keccak_passes(&candidate->keccak, 12, 0x1f, turboshake256_answer) &&
         cubehash_passes(candidate->cubehash);
}
