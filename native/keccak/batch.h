// Many sponges at once, on the lanes where that pays.
#ifndef SHA3_KECCAK_BATCH_H
#define SHA3_KECCAK_BATCH_H

#include "keccak/messages.h"
#include "keccak/sponge.h"

BEGIN_C_API

// Hashes each message from a copy of `start`, which is not squeezing, and writes the digests back
// to back. Returns false if a message lies outside the buffer.
bool sponge_hash_many(const keccak_kernels *kernels, const sponge *start,
                      const packed_messages *messages, uint8_t *output, size_t digest_length);

// The quick part of that, for a `start` that suits the lanes. Returns how many of the first
// messages it hashed, which may be none.
size_t sponge_hash_short(const keccak_lanes *lanes, const sponge *start,
                         const packed_messages *messages, uint8_t *output, size_t digest_length);

typedef struct {
  sponge *state;
  const uint8_t *data;
  size_t length;
} sponge_input;

// Appends each input to its own state. The entries are reordered and used up.
void sponge_absorb_many(const keccak_kernels *kernels, sponge_input *inputs, size_t count);

// Absorbs `count` blocks from each input, with the rate and rounds of `shape`.
ALWAYS_INLINE void absorb_on_lanes(const keccak_lanes *lanes, keccak_states *states,
                                   const sponge *shape, const uint8_t *const *inputs,
                                   size_t count) {
  const keccak_blocks blocks = {inputs, count, shape->rate, shape->rate};
  lanes->absorb(states->words, &blocks, keccak_last_constants(shape->rounds), shape->rounds);
}

END_C_API

#endif
