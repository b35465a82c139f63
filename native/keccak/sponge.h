// The sponge construction, with lengths of size_t throughout.
#ifndef SHA3_KECCAK_SPONGE_H
#define SHA3_KECCAK_SPONGE_H

#include "keccak/kernel.h"

BEGIN_C_API

enum { SPONGE_KIND = 1, SPONGE_MAX_TRAILER = 15 };

// JavaScript owns these bytes: lib/core/state-engine.ts has the same offsets.
typedef struct {
  uint8_t kind;
  uint8_t rate;
  uint8_t position;   // bytes of this block that were absorbed or squeezed
  uint8_t last_bits;  // 0 to 7 bits that end the message, in the low end of last_byte
  uint8_t last_byte;
  uint8_t rounds;
  uint8_t suffix;  // the domain's bits, then the first bit of the padding
  uint8_t squeezing;
  uint8_t trailer_length;
  uint8_t trailer[SPONGE_MAX_TRAILER];  // follows the message, like KMAC's encoded length
  uint64_t words[KECCAK_WORDS];
} sponge;

// Whether the functions below can safely use a state that came from outside.
bool sponge_is_valid(const sponge *state);

// The kernels' block loops take whole words and pairs of rounds.
ALWAYS_INLINE bool sponge_suits_kernels(const sponge *state) {
  return state->rate % 8 == 0 && state->rounds % 2 == 0;
}

// Whether a result of this length needs only the head of the state.
ALWAYS_INLINE bool sponge_head_holds(const sponge *state, size_t length) {
  return length <= KECCAK_HEAD_BYTES && length <= state->rate;
}

// Needs a state that is not squeezing.
void sponge_absorb(const keccak_single *single, sponge *state, const uint8_t *data, size_t length);

// Gives the next bytes of output. The first call pads the message.
void sponge_squeeze(const keccak_single *single, sponge *state, uint8_t *output, size_t length);

// Gives the first bytes of output of a state that is not squeezing, and is of no use afterwards.
void sponge_finish(const keccak_single *single, sponge *state, uint8_t *output, size_t length);

END_C_API

#endif
