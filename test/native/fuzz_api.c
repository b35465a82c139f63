// api.h with sizes that need not agree, and a batch that is cut into any number of parts.
#include "api.h"
#include "fuzz_input.h"

// Exactly as long as it says, so that the sanitizer sees any access beyond it.
static sha3_span new_span(size_t length) {
  return (sha3_span){calloc(length + !length, 1), length};
}

static void hash_in_parts(const backend *kernels, sponge *start, fuzz_input input) {
  const size_t parts = 1u + take(&input) % 7, size = take(&input), digest_length = take(&input);
  const bool has_offsets = take(&input) & 1, is_wrong = take(&input) > 240;
  const size_t fitting = size == 0 ? 3 : (input.length + size - 1) / size;
  const size_t count = fitting + is_wrong;
  double *offsets = calloc(count + 1, sizeof *offsets);
  for (size_t i = 0; i <= count; i++) offsets[i] = (double)min_size(i * size, input.length);
  const sha3_batch batch = {
      .start = {(uint8_t *)start, sizeof *start},
      .data = {(uint8_t *)input.data, input.length},
      .offsets = has_offsets ? offsets : NULL,
      .offset_count = fitting + 1,
      .size = size,
      .output = new_span(count * digest_length),
      .digest_length = digest_length,
  };
  const bool is_valid = digest_length > 0 && (!is_wrong || (size == 0 && !has_offsets));
  for (size_t part = 0; part < parts; part++) {
    CHECK((sha3_hash_many(kernels, &batch, part, parts) == NULL) == is_valid);
  }
  const sha3_span alone = new_span(digest_length);
  for (size_t i = 0; is_valid && i < count; i++) {
    const sha3_span message = {batch.data.data + (size_t)offsets[i],
                               (size_t)(offsets[i + 1] - offsets[i])};
    CHECK(sha3_hash(kernels, batch.start, message, alone) == NULL);
    CHECK(memcmp(alone.data, batch.output.data + i * digest_length, digest_length) == 0);
  }
  free(alone.data);
  free(batch.output.data);
  free(offsets);
}

static void hash_any_frame(const backend *kernels, const sponge *start, fuzz_input input) {
  sha3_frame *frame = calloc(1, sizeof *frame);
  memcpy(frame->state, start, sizeof *start);
  const size_t first = offsetof(sha3_frame, message_length);
  const size_t count = take(&input) % 24u;
  memcpy((uint8_t *)frame + first, input.data, min_size(input.length, count));
  const bool is_too_long = frame->output_length > SHA3_FRAME_OUTPUT;
  const sha3_problem problem = sha3_hash_frame(kernels, frame, NULL);
  CHECK(problem != NULL || !is_too_long);
  free(frame);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_input input = {data, min_size(size, 600)};
  const backend *kernels = take_backend(&input);
  sponge start = take_sponge(&input);
  hash_in_parts(kernels, &start, input);
  hash_any_frame(kernels, &start, input);
  return 0;
}
