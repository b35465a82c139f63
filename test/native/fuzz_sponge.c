// The sponge, with any parameters and any split of input and output, against the plain reference.
#include "fuzz_input.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_input input = {data, size};
  const keccak_single *single = take_backend(&input)->keccak.single;
  const sponge start = take_sponge(&input);
  const size_t input_step = 3u * take(&input) + 1, output_step = take(&input) + 1u;
  const size_t length = 2u * take(&input);
  uint8_t actual[512], at_once[512], expected[512];
  sponge state = start;
  for (size_t at = 0; at < input.length; at += input_step) {
    sponge_absorb(single, &state, input.data + at, min_size(input_step, input.length - at));
  }
  sponge copy = state;
  sponge_finish(single, &copy, at_once, length);
  for (size_t at = 0; at < length; at += output_step) {
    sponge_squeeze(single, &state, actual + at, min_size(output_step, length - at));
  }
  reference_hash(&start, input.data, input.length, expected, length);
  CHECK(memcmp(actual, expected, length) == 0);
  CHECK(memcmp(at_once, expected, length) == 0);
  return 0;
}
