// The native half of tree and file hashing: equal leaves with a short last one, and several
// unfinished sponges advanced side by side.
#include "fuzz_input.h"

enum { DIGEST = 32, MOST_STATES = 16 };

static void check_leaves(const keccak_kernels *kernels, const sponge *start, fuzz_input input,
                         size_t leaf_size) {
  const size_t count = (input.length + leaf_size - 1) / leaf_size;
  const packed_messages leaves = {input.data, input.length, count, NULL, leaf_size};
  uint8_t *output = malloc(count * DIGEST);
  CHECK(sponge_hash_many(kernels, start, &leaves, output, DIGEST));
  for (size_t i = 0, at = 0; i < count; i++, at += leaf_size) {
    check_digest(start, input.data + at, min_size(leaf_size, input.length - at),
                 output + i * DIGEST, DIGEST);
  }
  free(output);
}

static void check_side_by_side(const keccak_kernels *kernels, const sponge shapes[2],
                               fuzz_input input) {
  sponge actual[MOST_STATES], expected[MOST_STATES];
  sponge_input inputs[MOST_STATES];
  const size_t count = take(&input) % (MOST_STATES + 1);
  for (size_t i = 0; i < count; i++) {
    actual[i] = shapes[take(&input) > 240];
    const size_t wanted_before = take(&input), wanted = 8u * take(&input);
    const size_t before = min_size(wanted_before, input.length);
    sponge_absorb(&keccak_baseline, &actual[i], input.data, before);
    inputs[i] =
        (sponge_input){&actual[i], input.data + before, min_size(wanted, input.length - before)};
    expected[i] = actual[i];
    sponge_absorb(&keccak_baseline, &expected[i], inputs[i].data, inputs[i].length);
  }
  sponge_absorb_many(kernels, inputs, count);
  CHECK(memcmp(actual, expected, count * sizeof(sponge)) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_input input = {data, size};
  const keccak_kernels *kernels = &take_backend(&input)->keccak;
  sponge shapes[2];
  for (size_t i = 0; i < 2; i++) shapes[i] = take_sponge(&input);
  const size_t leaf_size = 3u * take(&input) + 16;
  check_leaves(kernels, &shapes[0], input, leaf_size);
  check_side_by_side(kernels, shapes, input);
  return 0;
}
