#include "keccak/sponge.h"

bool sponge_is_valid(const sponge *state) {
  return state->kind == SPONGE_KIND && state->rate >= 1 && state->rate < KECCAK_BYTES &&
         state->rounds >= 1 && state->rounds <= KECCAK_ROUNDS && state->suffix != 0 &&
         state->squeezing <= 1 && state->position < state->rate + state->squeezing &&
         state->last_bits < 8 && state->trailer_length <= SPONGE_MAX_TRAILER;
}

ALWAYS_INLINE uint8_t *cursor(sponge *state) { return (uint8_t *)state->words + state->position; }

ALWAYS_INLINE void next_block(const keccak_single *single, sponge *state) {
  single->permute(state->words, state->rounds);
  state->position = 0;
}

void sponge_absorb(const keccak_single *single, sponge *state, const uint8_t *data, size_t length) {
  while (length > 0) {
    size_t taken;
    if (state->position == 0 && length >= state->rate && sponge_suits_kernels(state)) {
      const size_t blocks = length / state->rate;
      single->absorb(state->words, data, blocks, state->rate, state->rounds);
      taken = blocks * state->rate;
    } else {
      taken = min_size(length, (size_t)(state->rate - state->position));
      xor_bytes(cursor(state), data, taken);
      state->position = (uint8_t)(state->position + taken);
      if (state->position == state->rate) next_block(single, state);
    }
    data += taken;
    length -= taken;
  }
}

// XORs a whole word, so that the permutation's loads do not stall behind a narrower store.
ALWAYS_INLINE void mix_byte(sponge *state, unsigned position, unsigned byte) {
  state->words[position / 8] ^= (uint64_t)(byte & 0xff) << (position % 8 * 8);
}

ALWAYS_INLINE void absorb_byte(const keccak_single *single, sponge *state, unsigned byte) {
  mix_byte(state, state->position, byte);
  if (++state->position == state->rate) next_block(single, state);
}

static void pad(const keccak_single *single, sponge *state) {
  // The trailer and the suffix follow the message's last bit, wherever in a byte that is.
  const unsigned shift = state->last_bits;
  unsigned pending = state->last_byte & ((1u << shift) - 1);
  for (unsigned i = 0; i < state->trailer_length; i++) {
    pending |= (unsigned)state->trailer[i] << shift;
    absorb_byte(single, state, pending);
    pending >>= 8;
  }
  unsigned suffix = (unsigned)state->suffix << shift;
  if (suffix > 0xff) {
    absorb_byte(single, state, pending | suffix);
    pending = 0;
    suffix >>= 8;
  }
  mix_byte(state, state->position, pending | suffix);
  // The padding's two bits cannot share the last bit of a block.
  if (suffix >= 0x80 && state->position == state->rate - 1) next_block(single, state);
  mix_byte(state, state->rate - 1u, 0x80);
  state->squeezing = 1;
  state->position = state->rate;
}

void sponge_squeeze(const keccak_single *single, sponge *state, uint8_t *output, size_t length) {
  if (!state->squeezing) pad(single, state);
  while (length > 0) {
    if (state->position == state->rate) next_block(single, state);
    const size_t given = min_size(length, (size_t)(state->rate - state->position));
    copy_bytes(output, cursor(state), given);
    state->position = (uint8_t)(state->position + given);
    output += given;
    length -= given;
  }
}

void sponge_finish(const keccak_single *single, sponge *state, uint8_t *output, size_t length) {
  if (single->lane == NULL || !sponge_suits_kernels(state) || !sponge_head_holds(state, length)) {
    sponge_squeeze(single, state, output, length);
    return;
  }
  pad(single, state);
  single->lane->digest(state->words, state->words, &keccak_empty_block,
                       keccak_last_constants(state->rounds), state->rounds);
  keccak_read_lane(state->words, 1, 0, output, length);
}
