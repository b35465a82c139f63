#include "cubehash/cubehash.h"

static bool is_within(unsigned value, unsigned most) { return value >= 1 && value <= most; }

bool cubehash_is_valid(const cubehash *state) {
  return state->kind == CUBEHASH_KIND && is_within(state->block_size, CUBEHASH_BYTES) &&
         state->position < state->block_size && state->last_bits < 8 &&
         is_within(state->digest_length, CUBEHASH_MAX_DIGEST) &&
         is_within(state->rounds, CUBEHASH_MAX_ROUNDS) &&
         is_within(state->init_rounds, CUBEHASH_MAX_OUTER_ROUNDS) &&
         is_within(state->final_rounds, CUBEHASH_MAX_OUTER_ROUNDS);
}

void cubehash_start(const cubehash_kernel *kernel, cubehash *state) {
  memset(state->words, 0, sizeof state->words);
  state->words[0] = state->digest_length;
  state->words[1] = state->block_size;
  state->words[2] = state->rounds;
  kernel->rounds(state->words, state->init_rounds);
}

void cubehash_absorb(const cubehash_kernel *kernel, cubehash *state, const uint8_t *data,
                     size_t length) {
  while (length > 0) {
    size_t taken;
    if (state->block_size == CUBEHASH_FAST_BLOCK && state->position == 0 &&
        length >= CUBEHASH_FAST_BLOCK) {
      taken = length - length % CUBEHASH_FAST_BLOCK;
      kernel->absorb(state->words, data, taken / CUBEHASH_FAST_BLOCK, state->rounds);
    } else {
      taken = min_size(length, (size_t)(state->block_size - state->position));
      xor_bytes((uint8_t *)state->words + state->position, data, taken);
      state->position = (uint8_t)(state->position + taken);
      if (state->position == state->block_size) {
        kernel->rounds(state->words, state->rounds);
        state->position = 0;
      }
    }
    data += taken;
    length -= taken;
  }
}

void cubehash_finish(const cubehash_kernel *kernel, cubehash *state, uint8_t *digest) {
  const unsigned message_bits = state->last_byte & (0xff00u >> state->last_bits);
  ((uint8_t *)state->words)[state->position] ^= (uint8_t)(message_bits | 0x80u >> state->last_bits);
  kernel->rounds(state->words, state->rounds);
  state->words[CUBEHASH_WORDS - 1] ^= 1;
  kernel->rounds(state->words, state->final_rounds);
  copy_bytes(digest, state->words, state->digest_length);
}
