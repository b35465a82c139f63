// The whole core, as every platform calls it. Nothing here trusts its arguments: a function returns
// what is wrong with them, or NULL. The only duty of a caller is that each span is real memory.
//
// A state is a `sponge` or a `cubehash` in bytes that the caller owns, at any alignment. It is used
// through a checked private copy, so that not even another thread can change a field after its
// check.
#ifndef SHA3_API_H
#define SHA3_API_H

#include "dispatch/backend.h"

BEGIN_C_API

enum { SHA3_STATE_BYTES = 224, SHA3_MOST_STATES = 16, SHA3_FRAME_OUTPUT = 64 };

typedef struct {
  uint8_t *data;
  size_t length;
} sha3_span;

typedef const char *sha3_problem;

sha3_problem sha3_absorb(const backend *kernels, sha3_span state, sha3_span message);

// Appends each input to its own state, side by side on the lanes where that pays.
sha3_problem sha3_absorb_many(const backend *kernels, const sha3_span *states,
                              const sha3_span *inputs, size_t count);

// Fills `output` with the result after `ending`, and leaves the state as it is.
sha3_problem sha3_hash(const backend *kernels, sha3_span state, sha3_span ending, sha3_span output);

// Gives a sponge's next bytes. The first call pads the message.
sha3_problem sha3_squeeze(const backend *kernels, sha3_span state, sha3_span output);

// Derives a CubeHash's first words from the parameters in its state.
sha3_problem sha3_start_cubehash(const backend *kernels, sha3_span state);

sha3_problem sha3_permute(const backend *kernels, sha3_span words, size_t rounds);

// Takes a time that depends on the lengths alone.
bool sha3_equal(sha3_span a, sha3_span b);

// All that a short hash needs, in one piece: finding each argument's memory costs a platform a
// tenth of a permutation. lib/core/kernels.ts has the same offsets.
typedef struct {
  uint8_t output[2 * SHA3_FRAME_OUTPUT];
  uint8_t message_length;
  uint8_t output_length;
  uint8_t is_secret;  // has the state and the message wiped
  uint8_t wants_hex;
  uint8_t unused[4];
  uint8_t state[SHA3_STATE_BYTES];
  uint8_t message[256];
} sha3_frame;

// `sha3_hash` on a frame. `ending`, unless it is NULL, stands in for the frame's own message.
sha3_problem sha3_hash_frame(const backend *kernels, sha3_frame *frame, const sha3_span *ending);

// Messages that lie back to back, each to be hashed from a copy of `start`.
typedef struct {
  sha3_span start, data;
  const double *offsets;  // one more than there are messages, or NULL to go by `size`
  size_t offset_count;
  size_t size;       // of every message but the last, which may be shorter
  sha3_span output;  // may be `data`, if `size` is `digest_length`
  size_t digest_length;
} sha3_batch;

// Hashes one of `parts` shares of a batch. Different shares may run at the same time.
sha3_problem sha3_hash_many(const backend *kernels, const sha3_batch *batch, size_t part,
                            size_t parts);

END_C_API

#endif
