// The commonest batch: short messages of one length, such as keys or the nodes of a Merkle tree.
// With their padding in the starting state, the lanes can read them where they lie.
#include "keccak/batch.h"

// Returns false unless the group's messages all exist and have `length` bytes.
ALWAYS_INLINE bool find_group(const packed_messages *messages, size_t first, unsigned width,
                              size_t length, const uint8_t **inputs) {
  if (messages->count - first < width) return false;
  for (unsigned lane = 0; lane < width; lane++) {
    size_t found;
    if (!find_message(messages, first + lane, &inputs[lane], &found) || found != length)
      return false;
  }
  return true;
}

size_t sponge_hash_short(const keccak_lanes *lanes, const sponge *start,
                         const packed_messages *messages, uint8_t *output, size_t digest_length) {
  const unsigned width = lanes->width;
  const uint8_t *inputs[KECCAK_MAX_LANES];
  size_t length;
  if (messages->count < width || !sponge_head_holds(start, digest_length) ||
      !find_message(messages, 0, inputs, &length) || length % 8 != 0 ||
      length + start->trailer_length >= start->rate) {
    return 0;
  }
  uint64_t padded[KECCAK_WORDS];
  uint8_t *bytes = memcpy(padded, start->words, sizeof padded);
  xor_bytes(bytes + length, start->trailer, start->trailer_length);
  bytes[length + start->trailer_length] ^= start->suffix;
  bytes[start->rate - 1] ^= 0x80;

  const keccak_blocks block = {inputs, 1, length, 0};
  keccak_states states;
  size_t done = 0;
  for (; find_group(messages, done, width, length, inputs); done += width) {
    lanes->digest(states.words, padded, &block, keccak_last_constants(start->rounds),
                  start->rounds);
    for (unsigned lane = 0; lane < width; lane++) {
      keccak_read_lane(states.words, width, lane, output + (done + lane) * digest_length,
                       digest_length);
    }
  }
  wipe(states.words, KECCAK_HEAD_BYTES * width);
  wipe(padded, sizeof padded);
  return done;
}
