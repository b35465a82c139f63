// Any bytes that pass as a state, as an imported one must, are safe to use and stay valid.
#include "fuzz_input.h"

static void use_sponge(const keccak_kernels *kernels, sponge state, fuzz_input input) {
  uint8_t output[300];
  if (!state.squeezing) {
    const packed_messages messages = {input.data, input.length, 3, NULL, input.length / 3};
    CHECK(sponge_hash_many(kernels, &state, &messages, output, 100));
    check_digest(&state, input.data, input.length / 3, output, 100);
    sponge_absorb(kernels->single, &state, input.data, input.length);
    CHECK(sponge_is_valid(&state));
  }
  sponge_squeeze(kernels->single, &state, output, sizeof output);
  CHECK(sponge_is_valid(&state));
}

static void use_cubehash(const cubehash_kernel *kernel, cubehash state, fuzz_input input) {
  uint8_t actual[CUBEHASH_MAX_DIGEST], expected[CUBEHASH_MAX_DIGEST];
  cubehash twin = state;
  const size_t length = min_size(input.length, 4u * state.block_size);
  cubehash_absorb(kernel, &state, input.data, length);
  for (size_t i = 0; i < length; i++) cubehash_absorb(&cubehash_portable, &twin, input.data + i, 1);
  CHECK(cubehash_is_valid(&state));
  cubehash_finish(kernel, &state, actual);
  cubehash_finish(&cubehash_portable, &twin, expected);
  CHECK(memcmp(actual, expected, state.digest_length) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_input input = {data, size};
  const backend *kernels = take_backend(&input);
  union {
    sponge keccak;
    cubehash cube;
    uint8_t bytes[sizeof(sponge)];
  } state;
  for (size_t i = 0; i < sizeof state; i++) state.bytes[i] = take(&input);
  if (sponge_is_valid(&state.keccak)) use_sponge(&kernels->keccak, state.keccak, input);
  if (cubehash_is_valid(&state.cube)) use_cubehash(kernels->cubehash, state.cube, input);
  return 0;
}
