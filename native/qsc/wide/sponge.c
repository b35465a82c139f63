#include "qsc/wide/sponge.h"

bool wide_sponge_is_valid(const wide_sponge *state) {
  return state->kind == WIDE_SPONGE_KIND && wide_rate_is_valid(state->rate) &&
         wide_rounds_are_valid(state->rounds) && state->suffix >= 0x01 && state->suffix <= 0x7f &&
         state->squeezing + state->is_keyed <= 1 &&
         state->position < state->rate + state->squeezing;
}

void wide_sponge_start(wide_sponge *state, unsigned rate, unsigned rounds, unsigned suffix) {
  wipe(state, sizeof *state);
  state->kind = WIDE_SPONGE_KIND;
  state->rate = (uint8_t)rate;
  state->rounds = (uint8_t)rounds;
  state->suffix = (uint8_t)suffix;
}

size_t wide_encode_length(uint8_t *code, uint64_t length) {
  const uint64_t bits = 8 * length;
  size_t digits = 1;
  while (digits < 8 && bits >> (8 * digits) != 0) digits++;
  for (size_t i = 0; i < digits; i++) code[i] = (uint8_t)(bits >> (8 * (digits - 1 - i)));
  code[digits] = (uint8_t)digits;
  return digits + 1;
}

ALWAYS_INLINE void clear_after_tail(wide_sponge *state) {
  wipe(state->tail + state->position, (size_t)(state->rate - state->position));
}

// Absorbs the tail, filled up with zeros, and leaves those bytes where they are.
static void absorb_tail(const keccak_single *single, wide_sponge *state) {
  clear_after_tail(state);
  wide_absorb_blocks(single, state->words, state->rounds, state->rate, state->tail, 1);
  state->position = 0;
}

void wide_sponge_absorb(const keccak_single *single, wide_sponge *state, const uint8_t *data,
                        size_t length) {
  while (length > 0) {
    size_t taken;
    if (state->position == 0 && length >= state->rate) {
      const size_t blocks = length / state->rate;
      wide_absorb_blocks(single, state->words, state->rounds, state->rate, data, blocks);
      taken = blocks * state->rate;
    } else {
      taken = min_size(length, (size_t)(state->rate - state->position));
      copy_bytes(state->tail + state->position, data, taken);
      state->position = (uint8_t)(state->position + taken);
      if (state->position == state->rate) absorb_tail(single, state);
    }
    data += taken;
    length -= taken;
  }
}

void wide_sponge_absorb_strings(const keccak_single *single, wide_sponge *state,
                                const wide_string *strings, size_t count) {
  const uint8_t encoded_rate[2] = {1, state->rate};
  wide_sponge_absorb(single, state, encoded_rate, sizeof encoded_rate);
  for (size_t i = 0; i < count; i++) {
    // left_encode is right_encode with the count of digits in front.
    uint8_t code[1 + WIDE_LONGEST_LENGTH_CODE];
    const size_t size = wide_encode_length(code + 1, strings[i].length);
    code[0] = code[size];
    wide_sponge_absorb(single, state, code, size);
    wide_sponge_absorb(single, state, strings[i].data, strings[i].length);
  }
  if (state->position > 0) absorb_tail(single, state);
}

void wide_sponge_key(const keccak_single *single, wide_sponge *state, wide_string key,
                     wide_string name, wide_string customization) {
  const wide_string domain[2] = {name, customization};
  wide_sponge_absorb_strings(single, state, domain, 2);
  wide_sponge_absorb_strings(single, state, &key, 1);
  wipe(state->tail, sizeof state->tail);
  state->is_keyed = 1;
}

// Mixes in the last block, with the suffix at `position` and whatever `tail` has after it.
static void pad(wide_sponge *state) {
  state->tail[state->position] = state->suffix;
  state->tail[state->rate - 1] |= 0x80;
  xor_bytes((uint8_t *)state->words, state->tail, state->rate);
  state->squeezing = 1;
  state->position = state->rate;
}

void wide_sponge_squeeze(const keccak_single *single, wide_sponge *state, uint8_t *output,
                         size_t length) {
  if (!state->squeezing) {
    clear_after_tail(state);
    pad(state);
  }
  for (size_t given; length > 0; output += given, length -= given) {
    if (state->position == state->rate) {
      wide_permute(single, state->words, state->rounds);
      state->position = 0;
    }
    given = min_size(length, (size_t)(state->rate - state->position));
    copy_bytes(output, (const uint8_t *)state->words + state->position, given);
    state->position = (uint8_t)(state->position + given);
  }
}

void wide_sponge_finish(const keccak_single *single, wide_sponge *state, uint8_t *output,
                        size_t length) {
  uint8_t code[WIDE_LONGEST_LENGTH_CODE];
  const size_t size = wide_encode_length(code, length);
  if (wide_sponge_spills(state, 0, size)) {
    absorb_tail(single, state);  // the spill case: QSC writes the last block over this one
  } else {
    clear_after_tail(state);
  }
  wide_sponge_absorb(single, state, code, size);
  pad(state);
  wide_sponge_squeeze(single, state, output, length);
  state->squeezing = 0;
  state->position = 0;
}
