// A batch with any offsets either is refused or has each message's own digest.
#include "fuzz_input.h"

enum { MOST = 40 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_input input = {data, size};
  const keccak_kernels *kernels = &take_backend(&input)->keccak;
  const sponge start = take_sponge(&input);
  const size_t count = take(&input) % MOST, digest_length = 2u * take(&input) + 1;
  const size_t alike = take(&input) % MOST;  // so many of the first messages have one length
  double offsets[MOST + 1];
  uint8_t step = 0;
  for (size_t i = 0; i <= count; i++) {
    if (i < 2 || i > alike) step = take(&input);
    offsets[i] = (i > 0 ? offsets[i - 1] : 0) + (step < 128 ? step : 3 * step - 256);
    // Now and then, any bit pattern at all.
    for (size_t byte = 0; step == 255 && byte < 8; byte++)
      ((uint8_t *)&offsets[i])[byte] = take(&input);
  }
  bool in_bounds = true;
  for (size_t i = 0; i < count; i++) {
    in_bounds &=
        offsets[i] >= 0 && offsets[i] <= offsets[i + 1] && offsets[i + 1] <= (double)input.length;
  }
  const packed_messages messages = {input.data, input.length, count, offsets, 0};
  uint8_t *output = malloc(count * digest_length);
  CHECK(sponge_hash_many(kernels, &start, &messages, output, digest_length) == in_bounds);
  for (size_t i = 0; in_bounds && i < count; i++) {
    const size_t from = (size_t)offsets[i], to = (size_t)offsets[i + 1];
    check_digest(&start, input.data + from, to - from, output + i * digest_length, digest_length);
  }
  free(output);
  return 0;
}
