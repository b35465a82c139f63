// KPA: a keyed tree whose eight leaves take the message's blocks in turn.
#ifndef SHA3_QSC_WIDE_KPA_H
#define SHA3_QSC_WIDE_KPA_H

#include "qsc/wide/sponge.h"

BEGIN_C_API

enum { KPA_KIND = 4, KPA_LEAVES = 8, KPA_ROUNDS = 12, KPA_LONGEST_ROOT = 9 * 72 };

// JavaScript owns these bytes: lib/qsc/keccak/layout.ts has the same offsets.
typedef struct {
  uint8_t kind;
  uint8_t rate;
  uint8_t unused[6];
  uint64_t length;  // of the message so far, whose last bytes are mixed in but not yet permuted
  uint64_t words[KECCAK_WORDS][KPA_LEAVES];
} kpa;

// Whether the functions below can safely use a state that came from outside.
ALWAYS_INLINE bool kpa_is_valid(const kpa *state) {
  return state->kind == KPA_KIND && wide_rate_is_valid(state->rate);
}

// Needs a state that has its kind and rate.
void kpa_key(const keccak_kernels *kernels, kpa *state, wide_string key, wide_string customization);

void kpa_absorb(const keccak_kernels *kernels, kpa *state, const uint8_t *data, size_t length);

// Ends a message. The leaves carry on into the next, as QSC's do.
void kpa_finish(const keccak_kernels *kernels, kpa *state, uint8_t *output, size_t length);

// Finishes each message from a copy of `start`, and writes the tags back to back. Returns false if
// a message lies outside the buffer.
bool kpa_finish_many(const keccak_kernels *kernels, const kpa *start,
                     const packed_messages *messages, uint8_t *output, size_t tag_length);

// What follows is shared by kpa.c and kpa_many.c.

// The bytes that a leaf gives to the root.
ALWAYS_INLINE size_t kpa_value_size(const kpa *state) {
  return (size_t)(KECCAK_BYTES - state->rate) / 2;
}

// The root's input is the leaves' values in whole blocks, and then one block with the lengths.
ALWAYS_INLINE size_t kpa_root_blocks(const kpa *state) {
  return (KPA_LEAVES * kpa_value_size(state) + state->rate - 1) / state->rate + 1;
}

// Permutes an unfinished stripe, and writes the leaves' values to the start of `root`.
void kpa_end_leaves(const keccak_kernels *kernels, kpa *state, uint8_t *root);

// Writes the rest of the root's input, padding included.
void kpa_end_root(const kpa *shape, uint8_t *root, uint64_t message_length, size_t tag_length);

END_C_API

#endif
