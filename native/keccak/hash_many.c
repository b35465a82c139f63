// Keeps every lane busy: a lane takes the next message as soon as its own is done.
#include "keccak/batch.h"

typedef enum { IDLE, BODY, TAIL, SQUEEZE } lane_phase;

// Room for a padded tail: under one block of message, the trailer and the suffix, rounded up.
enum { TAIL_BYTES = 2 * KECCAK_BYTES };

typedef struct {
  lane_phase phase;
  size_t blocks;       // left in this phase
  size_t rest;         // message bytes after the whole blocks
  size_t padded_rest;  // what `rest` was when the padding now in `tail` was written
  size_t tail_blocks;
  uint8_t *output;
  size_t output_left;
  ALIGNED(32) uint8_t tail[TAIL_BYTES];
} lane_job;

typedef struct {
  keccak_states states;
  lane_job jobs[KECCAK_MAX_LANES];
  const uint8_t *inputs[KECCAK_MAX_LANES];
  uint64_t keep[KECCAK_MAX_LANES];
} lane_set;

// Squeezing is absorbing zeros, so lanes in different phases can take a step together.
static const uint8_t zero_block[KECCAK_BYTES] = {0};

static void write_padding(lane_job *job, const sponge *start) {
  const size_t end = job->rest + start->trailer_length;
  job->tail_blocks = end < start->rate ? 1 : end / start->rate + 1;
  const size_t length = job->tail_blocks * start->rate;
  wipe(job->tail + job->rest, length - job->rest);
  for (unsigned i = 0; i < start->trailer_length; i++) job->tail[job->rest + i] = start->trailer[i];
  job->tail[end] = start->suffix;
  job->tail[length - 1] |= 0x80;
  job->padded_rest = job->rest;
}

ALWAYS_INLINE void begin_tail(lane_set *set, unsigned lane, const sponge *start) {
  lane_job *job = &set->jobs[lane];
  // Messages of one length, the common case, all reuse the same padding.
  if (job->rest != job->padded_rest) write_padding(job, start);
  copy_bytes(job->tail, set->inputs[lane], job->rest);
  set->inputs[lane] = job->tail;
  job->phase = TAIL;
  job->blocks = job->tail_blocks;
}

ALWAYS_INLINE void begin_message(lane_set *set, unsigned lane, const sponge *start, size_t length) {
  lane_job *job = &set->jobs[lane];
  job->rest = length;
  if (length < start->rate) {
    begin_tail(set, lane, start);
  } else {
    job->phase = BODY;
    job->blocks = length / start->rate;
    job->rest -= job->blocks * start->rate;
  }
}

ALWAYS_INLINE void end_phase(lane_set *set, unsigned width, unsigned lane, const sponge *start) {
  lane_job *job = &set->jobs[lane];
  if (job->phase == BODY) {
    begin_tail(set, lane, start);
    return;
  }
  const size_t given = min_size(job->output_left, start->rate);
  keccak_read_lane(set->states.words, width, lane, job->output, given);
  job->output += given;
  job->output_left -= given;
  job->phase = job->output_left > 0 ? SQUEEZE : IDLE;
  job->blocks = 1;
  set->inputs[lane] = zero_block;
}

// Takes a job off its lane and completes it with the single-state permutation.
static void finish_alone(const keccak_kernels *kernels, const lane_set *set, unsigned lane,
                         const sponge *start) {
  const lane_job *job = &set->jobs[lane];
  sponge state = *start;
  keccak_read_lane(set->states.words, kernels->lanes->width, lane, (uint8_t *)state.words,
                   KECCAK_BYTES);
  const size_t length = job->blocks * start->rate + (job->phase == BODY ? job->rest : 0);
  sponge_absorb(kernels->single, &state, set->inputs[lane], length);
  state.squeezing = job->phase != BODY;  // the other phases have their padding already
  sponge_squeeze(kernels->single, &state, job->output, job->output_left);
  wipe(&state, sizeof state);
}

static bool hash_on_lanes(const keccak_kernels *kernels, lane_set *set, const sponge *start,
                          const packed_messages *messages, uint8_t *output, size_t digest_length) {
  const keccak_lanes *lanes = kernels->lanes;
  const unsigned width = lanes->width;
  size_t next = sponge_hash_short(lanes, start, messages, output, digest_length);
  for (;;) {
    const size_t first_new = next;
    unsigned busy = 0, some_busy_lane = 0;
    size_t blocks = SIZE_MAX;
    for (unsigned lane = 0; lane < width; lane++) {
      lane_job *job = &set->jobs[lane];
      set->keep[lane] = job->phase == IDLE ? 0 : UINT64_MAX;
      if (job->phase == IDLE) {
        if (next == messages->count) continue;
        size_t length;
        if (!find_message(messages, next, &set->inputs[lane], &length)) return false;
        job->output = output + next++ * digest_length;
        job->output_left = digest_length;
        begin_message(set, lane, start, length);
      }
      busy++;
      some_busy_lane = lane;
      blocks = min_size(blocks, job->blocks);
    }
    if (next != first_new) lanes->restart(set->states.words, start->words, set->keep);
    if (busy < lanes->break_even) break;

    // An idle lane needs something that it may read.
    for (unsigned lane = 0; busy < width && lane < width; lane++) {
      if (set->jobs[lane].phase == IDLE) set->inputs[lane] = set->inputs[some_busy_lane];
    }
    absorb_on_lanes(lanes, &set->states, start, set->inputs, blocks);
    for (unsigned lane = 0; lane < width; lane++) {
      lane_job *job = &set->jobs[lane];
      if (job->phase == IDLE) continue;
      set->inputs[lane] += blocks * start->rate;
      job->blocks -= blocks;
      if (job->blocks == 0) end_phase(set, width, lane, start);
    }
  }
  for (unsigned lane = 0; lane < width; lane++) {
    if (set->jobs[lane].phase != IDLE) finish_alone(kernels, set, lane, start);
  }
  return true;
}

static bool hash_in_turn(const keccak_single *single, const sponge *start,
                         const packed_messages *messages, uint8_t *output, size_t digest_length) {
  sponge state;
  size_t done = 0, length;
  const uint8_t *data;
  for (; done < messages->count && find_message(messages, done, &data, &length); done++) {
    state = *start;
    sponge_absorb(single, &state, data, length);
    sponge_finish(single, &state, output + done * digest_length, digest_length);
  }
  wipe(&state, sizeof state);
  return done == messages->count;
}

bool sponge_hash_many(const keccak_kernels *kernels, const sponge *start,
                      const packed_messages *messages, uint8_t *output, size_t digest_length) {
  const bool on_block_edge = start->position == 0 && start->last_bits == 0;
  if (kernels->lanes == NULL || messages->count < kernels->lanes->break_even ||
      !sponge_suits_kernels(start) || !on_block_edge || start->suffix >= 0x80) {
    return hash_in_turn(kernels->single, start, messages, output, digest_length);
  }
  lane_set set;
  memset(&set.states, 0, sizeof set.states);
  for (unsigned lane = 0; lane < KECCAK_MAX_LANES; lane++) {
    set.jobs[lane].phase = IDLE;
    set.jobs[lane].padded_rest = SIZE_MAX;
  }
  const bool in_bounds = hash_on_lanes(kernels, &set, start, messages, output, digest_length);
  wipe(&set, sizeof set);
  return in_bounds;
}
