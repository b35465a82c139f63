// What the libFuzzer targets share.
#ifndef SHA3_TEST_FUZZ_INPUT_H
#define SHA3_TEST_FUZZ_INPUT_H

#include "dispatch/backend.h"
#include "dispatch/cpu.h"
#include "keccak/batch.h"
#include "qsc/wide/permutation.h"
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

// Only Arm has a width that is not a power of two. These lanes bring it to every processor.
enum { ODD_WIDTH = 3 };

static inline void odd_absorb(uint64_t *words, const keccak_blocks *blocks,
                              const uint64_t *constants, unsigned rounds) {
  for (unsigned lane = 0; lane < ODD_WIDTH; lane++) {
    uint64_t state[KECCAK_WORDS];
    keccak_blocks own = *blocks;
    if (own.first != NULL) own.first += lane;
    keccak_read_lane(words, ODD_WIDTH, lane, (uint8_t *)state, sizeof state);
    wide_baseline_lane.absorb(state, &own, constants, rounds);
    keccak_set_lane(words, ODD_WIDTH, lane, state);
  }
}

static inline void odd_restart(uint64_t *words, const uint64_t *start, const uint64_t *keep) {
  for (unsigned lane = 0; lane < ODD_WIDTH; lane++) {
    if (keep[lane] == 0) keccak_set_lane(words, ODD_WIDTH, lane, start);
  }
}

static inline void odd_digest(uint64_t *words, const uint64_t *start, const keccak_blocks *block,
                              const uint64_t *constants, unsigned rounds) {
  odd_restart(words, start, (const uint64_t[ODD_WIDTH]){0});
  odd_absorb(words, block, constants, rounds);
}

static inline const backend *take_backend(fuzz_input *input) {
  static const keccak_lanes odd_lanes = {ODD_WIDTH, 2, odd_absorb, odd_digest, odd_restart};
  static const backend odd = {"odd", 0, {&keccak_baseline, &odd_lanes}, &cubehash_portable};
  static backend_list list;
  if (list.count == 0) list = find_backends(cpu_features());
  const unsigned choice = take(input) % (list.count + 1);
  return choice < list.count ? list.available[choice] : &odd;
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
