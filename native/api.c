#include "api.h"

#include "hex.h"
#include "keccak/batch.h"

typedef union {
  sponge keccak;
  cubehash cube;
} any_state;

_Static_assert(sizeof(any_state) == SHA3_STATE_BYTES && offsetof(sponge, words) == 24 &&
                   offsetof(cubehash, words) == 24,
               "lib/core/state-engine.ts depends on this layout");

static const char wrong_state_size[] = "a state has the wrong size";
static const char wrong_output_size[] = "an output has the wrong size";

ALWAYS_INLINE bool is_sponge(const any_state *state) { return state->keccak.kind == SPONGE_KIND; }

ALWAYS_INLINE sha3_problem load(any_state *copy, sha3_span home) {
  if (home.length != sizeof *copy) return wrong_state_size;
  memcpy(copy, home.data, sizeof *copy);
  const bool is_valid =
      is_sponge(copy) ? sponge_is_valid(&copy->keccak) : cubehash_is_valid(&copy->cube);
  return is_valid ? NULL : "a state is corrupt";
}

ALWAYS_INLINE sha3_problem load_for_input(any_state *copy, sha3_span home) {
  const sha3_problem problem = load(copy, home);
  if (problem != NULL) return problem;
  return is_sponge(copy) && copy->keccak.squeezing ? "a state takes no input after output" : NULL;
}

ALWAYS_INLINE sha3_problem load_for_result(any_state *copy, sha3_span home, size_t length) {
  const sha3_problem problem = load_for_input(copy, home);
  if (problem != NULL) return problem;
  return is_sponge(copy) || length == copy->cube.digest_length ? NULL : wrong_output_size;
}

// Ends the use of a copy, which goes home unless there was a problem.
ALWAYS_INLINE sha3_problem store(any_state *copy, sha3_span home, sha3_problem problem) {
  if (problem == NULL) memcpy(home.data, copy, sizeof *copy);
  wipe(copy, sizeof *copy);
  return problem;
}

ALWAYS_INLINE void absorb(const backend *kernels, any_state *state, sha3_span message) {
  if (is_sponge(state)) {
    sponge_absorb(kernels->keccak.single, &state->keccak, message.data, message.length);
  } else {
    cubehash_absorb(kernels->cubehash, &state->cube, message.data, message.length);
  }
}

sha3_problem sha3_absorb(const backend *kernels, sha3_span state, sha3_span message) {
  any_state copy;
  const sha3_problem problem = load_for_input(&copy, state);
  if (problem == NULL) absorb(kernels, &copy, message);
  return store(&copy, state, problem);
}

sha3_problem sha3_absorb_many(const backend *kernels, const sha3_span *states,
                              const sha3_span *inputs, size_t count) {
  if (count > SHA3_MOST_STATES) return "there are too many states";
  any_state copies[SHA3_MOST_STATES];
  sha3_problem problem = NULL;
  for (size_t i = 0; i < count && problem == NULL; i++) {
    problem = load_for_input(&copies[i], states[i]);
  }
  sponge_input sponges[SHA3_MOST_STATES] = {{0}};
  size_t sponge_count = 0;
  for (size_t i = 0; i < count && problem == NULL; i++) {
    if (is_sponge(&copies[i])) {
      sponges[sponge_count++] = (sponge_input){&copies[i].keccak, inputs[i].data, inputs[i].length};
    } else {
      absorb(kernels, &copies[i], inputs[i]);
    }
  }
  sponge_absorb_many(&kernels->keccak, sponges, sponge_count);
  for (size_t i = 0; i < count; i++) store(&copies[i], states[i], problem);
  return problem;
}

sha3_problem sha3_hash(const backend *kernels, sha3_span state, sha3_span ending,
                       sha3_span output) {
  any_state copy;
  const sha3_problem problem = load_for_result(&copy, state, output.length);
  if (problem == NULL) {
    absorb(kernels, &copy, ending);
    if (is_sponge(&copy)) {
      sponge_finish(kernels->keccak.single, &copy.keccak, output.data, output.length);
    } else {
      cubehash_finish(kernels->cubehash, &copy.cube, output.data);
    }
  }
  wipe(&copy, sizeof copy);
  return problem;
}

sha3_problem sha3_squeeze(const backend *kernels, sha3_span state, sha3_span output) {
  any_state copy;
  sha3_problem problem = load(&copy, state);
  if (problem == NULL && !is_sponge(&copy)) problem = "only a sponge can be squeezed";
  if (problem == NULL) {
    sponge_squeeze(kernels->keccak.single, &copy.keccak, output.data, output.length);
  }
  return store(&copy, state, problem);
}

sha3_problem sha3_start_cubehash(const backend *kernels, sha3_span state) {
  any_state copy;
  sha3_problem problem = load(&copy, state);
  if (problem == NULL && is_sponge(&copy)) problem = "expected a CubeHash state";
  if (problem == NULL) cubehash_start(kernels->cubehash, &copy.cube);
  return store(&copy, state, problem);
}

sha3_problem sha3_permute(const backend *kernels, sha3_span words, size_t rounds) {
  if (words.length != KECCAK_BYTES) return wrong_state_size;
  if (rounds > KECCAK_ROUNDS) return "there are too many rounds";
  uint64_t aligned[KECCAK_WORDS];
  memcpy(aligned, words.data, sizeof aligned);
  kernels->keccak.single->permute(aligned, (unsigned)rounds);
  memcpy(words.data, aligned, sizeof aligned);
  wipe(aligned, sizeof aligned);
  return NULL;
}

bool sha3_equal(sha3_span a, sha3_span b) {
  return a.length == b.length && equal_bytes(a.data, b.data, a.length);
}

sha3_problem sha3_hash_frame(const backend *kernels, sha3_frame *frame, const sha3_span *ending) {
  const volatile sha3_frame *fields = frame;
  const size_t length = fields->output_length;
  const bool wants_hex = fields->wants_hex;
  if (length > SHA3_FRAME_OUTPUT) return wrong_output_size;
  uint8_t digest[SHA3_FRAME_OUTPUT] = {0};
  const sha3_span own = {frame->message, fields->message_length};
  const sha3_problem problem = sha3_hash(kernels, (sha3_span){frame->state, sizeof frame->state},
                                         ending == NULL ? own : *ending,
                                         (sha3_span){wants_hex ? digest : frame->output, length});
  if (wants_hex) {
    encode_hex(frame->output, digest, length);
    wipe(digest, sizeof digest);
  }
  if (fields->is_secret) {
    const size_t first = offsetof(sha3_frame, state);
    wipe((uint8_t *)frame + first, sizeof *frame - first);
  }
  return problem;
}

static bool cubehash_many(const cubehash_kernel *kernel, const cubehash *start,
                          const packed_messages *messages, uint8_t *output) {
  for (size_t i = 0; i < messages->count; i++) {
    const uint8_t *data;
    size_t length;
    if (!find_message(messages, i, &data, &length)) return false;
    cubehash state = *start;
    cubehash_absorb(kernel, &state, data, length);
    cubehash_finish(kernel, &state, output + i * start->digest_length);
  }
  return true;
}

static sha3_problem check_counts(const sha3_batch *batch) {
  if (batch->digest_length == 0 || batch->output.length % batch->digest_length != 0) {
    return wrong_output_size;
  }
  const size_t count = batch->output.length / batch->digest_length;
  const size_t length = batch->data.length, size = batch->size;
  if (batch->offsets != NULL) {
    return batch->offset_count == count + 1 ? NULL : "wrong number of offsets";
  }
  const bool fits = size == 0 || count == length / size + (length % size != 0);
  return fits ? NULL : "wrong number of messages";
}

sha3_problem sha3_hash_many(const backend *kernels, const sha3_batch *batch, size_t part,
                            size_t parts) {
  sha3_problem problem = part < parts ? check_counts(batch) : "there is no such part";
  if (problem != NULL) return problem;
  // Every share but the last fills the lanes evenly.
  const size_t width = kernels->keccak.lanes == NULL ? 1 : kernels->keccak.lanes->width;
  const size_t count = batch->output.length / batch->digest_length;
  const size_t share = (count / parts + (count % parts != 0) + width - 1) / width * width;
  const size_t first = min_size(part * share, count);
  packed_messages messages = {batch->data.data, batch->data.length, min_size(share, count - first),
                              NULL, batch->size};
  if (batch->offsets != NULL) {
    messages.offsets = batch->offsets + first;
  } else if (messages.count > 0) {
    messages.data += first * batch->size;
    messages.length -= first * batch->size;
  }

  any_state start;
  uint8_t *output = batch->output.data + first * batch->digest_length;
  problem = load_for_result(&start, batch->start, batch->digest_length);
  if (problem == NULL) {
    const bool in_bounds = is_sponge(&start)
                               ? sponge_hash_many(&kernels->keccak, &start.keccak, &messages,
                                                  output, batch->digest_length)
                               : cubehash_many(kernels->cubehash, &start.cube, &messages, output);
    if (!in_bounds) problem = "an offset is out of bounds";
  }
  wipe(&start, sizeof start);
  return problem;
}
