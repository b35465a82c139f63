// QSC's sponge on P_n, plain and keyed.
#ifndef SHA3_QSC_WIDE_SPONGE_H
#define SHA3_QSC_WIDE_SPONGE_H

#include "keccak/messages.h"
#include "qsc/wide/permutation.h"

BEGIN_C_API

enum { WIDE_SPONGE_KIND = 3, WIDE_LONGEST_LENGTH_CODE = 9 };

// JavaScript may own these bytes: lib/qsc/keccak/layout.ts has the same offsets.
typedef struct {
  uint8_t kind;
  uint8_t rate;  // 72, 136 or 168
  uint8_t rounds;
  uint8_t suffix;    // 0x01 to 0x7f
  uint8_t position;  // bytes that are in `tail`, or that were squeezed from this block
  uint8_t squeezing;
  uint8_t is_keyed;
  uint8_t unused;
  // Input waits here until its block is full, since the spill case reads it a second time.
  uint8_t tail[KECCAK_BYTES];
  uint64_t words[KECCAK_WORDS];
} wide_sponge;

typedef struct {
  const uint8_t *data;
  size_t length;
} wide_string;

ALWAYS_INLINE bool wide_rate_is_valid(unsigned rate) {
  return rate == 72 || rate == 136 || rate == 168;
}

// Whether the functions below can safely use a state that came from outside.
bool wide_sponge_is_valid(const wide_sponge *state);

void wide_sponge_start(wide_sponge *state, unsigned rate, unsigned rounds, unsigned suffix);

// These three need a state that is not squeezing.
void wide_sponge_absorb(const keccak_single *single, wide_sponge *state, const uint8_t *data,
                        size_t length);

// Absorbs bytepad over the encoded strings (SP 800-185, section 2.3), from the edge of a block.
void wide_sponge_absorb_strings(const keccak_single *single, wide_sponge *state,
                                const wide_string *strings, size_t count);

// Ends a message as QSC's KMAC does, which is not the standard's way when the encoded length would
// fill the block. The state carries on, and takes another message.
void wide_sponge_finish(const keccak_single *single, wide_sponge *state, uint8_t *output,
                        size_t length);

// Keys a state that has just been started, as KMAC does.
void wide_sponge_key(const keccak_single *single, wide_sponge *state, wide_string key,
                     wide_string name, wide_string customization);

// Gives the next bytes of a plain sponge's output. The first call pads the message.
void wide_sponge_squeeze(const keccak_single *single, wide_sponge *state, uint8_t *output,
                         size_t length);

// Whether wide_sponge_finish departs from the standard for a message and a length code of these
// sizes.
ALWAYS_INLINE bool wide_sponge_spills(const wide_sponge *state, size_t message, size_t code) {
  return (state->position + message) % state->rate + code >= state->rate;
}

// Finishes each message from a copy of `start`, which is keyed, and writes the tags back to back.
// Returns false if a message lies outside the buffer.
bool wide_sponge_finish_many(const keccak_kernels *kernels, const wide_sponge *start,
                             const packed_messages *messages, uint8_t *output, size_t tag_length);

// Writes right_encode(8 * length), and returns its size.
size_t wide_encode_length(uint8_t *code, uint64_t length);

END_C_API

#endif
