// Rijndael with a 32-byte block on AES instructions. A kernel file defines these, then includes
// this:
//
//   KERNEL                    the name of the keystream_kernel to define
//   group, GROUP_BLOCKS       a type that holds whole blocks, and how many
//   load_group, store_group, load_key, xor_groups
//   middle_round, last_round  each takes the state and a round key
#include "qsc/cipher/keystream.h"

// Independent groups in flight hide the latency of a round.
enum { GROUPS = 4, GROUP_LENGTH = GROUP_BLOCKS * RCS_BLOCK, BLOCKS = GROUPS * GROUP_BLOCKS };

static void apply(const keystream *stream, const uint8_t *input, uint8_t *output) {
  uint64_t counters[BLOCKS][COUNTER_WORDS];
  for (unsigned i = 0; i < BLOCKS; i++) counter_add(counters[i], stream->counter, i);

  group state[GROUPS], key = load_key(stream->key.round_keys[0]);
  for (unsigned g = 0; g < GROUPS; g++) {
    state[g] = xor_groups(load_group((const uint8_t *)counters + g * GROUP_LENGTH), key);
  }
  for (unsigned round = 1; round < stream->rounds; round++) {
    key = load_key(stream->key.round_keys[round]);
    for (unsigned g = 0; g < GROUPS; g++) state[g] = middle_round(state[g], key);
  }
  key = load_key(stream->key.round_keys[stream->rounds]);
  for (unsigned g = 0; g < GROUPS; g++) {
    const group text = load_group(input + g * GROUP_LENGTH);
    store_group(output + g * GROUP_LENGTH, xor_groups(text, last_round(state[g], key)));
  }
}

const keystream_kernel KERNEL = {
    .block_length = RCS_BLOCK, .batch_length = BLOCKS * RCS_BLOCK, .apply = apply};
