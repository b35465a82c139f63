// What the libFuzzer targets share.
#ifndef SHA3_TEST_FUZZ_INPUT_H
#define SHA3_TEST_FUZZ_INPUT_H

#include "dispatch/backend.h"
#include "dispatch/cpu.h"
#include "keccak/batch.h"
#include "reference.h"

typedef struct {
  const uint8_t *data;
  size_t length;
} fuzz_input;

static inline uint8_t take(fuzz_input *input) {
  if (input->length == 0) return 0;
  input->length--;
  return *input->data++;
}

static inline const backend *take_backend(fuzz_input *input) {
  static backend_list list;
  if (list.count == 0) list = find_backends(cpu_features());
  return list.available[take(input) % list.count];
}

// A valid sponge before any input, with any parameters and ending.
static inline sponge take_sponge(fuzz_input *input) {
  sponge state = {.kind = SPONGE_KIND};
  state.rate = take(input) % 199 + 1;
  state.rounds = take(input) % 24 + 1;
  state.suffix = take(input) % 255 + 1;
  state.last_bits = take(input) % 8;
  state.last_byte = take(input);
  state.trailer_length = take(input) % (SPONGE_MAX_TRAILER + 1);
  for (unsigned i = 0; i < state.trailer_length; i++) state.trailer[i] = take(input);
  CHECK(sponge_is_valid(&state));
  return state;
}

// Compares a batch's digest with the single-state sponge's, which fuzz_sponge.c checks.
static inline void check_digest(const sponge *start, const uint8_t *data, size_t length,
                                const uint8_t *digest, size_t digest_length) {
  uint8_t expected[512];
  sponge state = *start;
  sponge_absorb(&keccak_baseline, &state, data, length);
  sponge_squeeze(&keccak_baseline, &state, expected, digest_length);
  CHECK(memcmp(digest, expected, digest_length) == 0);
}

#endif
