// KPA on a group of messages at a time, with a lane for each message's root.
#include "qsc/wide/kpa.h"

typedef struct {
  keccak_states states;
  const keccak_kernels *kernels;
  const keccak_lanes *lanes;
  const kpa *start;
  unsigned size;
  wide_string messages[KECCAK_MAX_LANES];
  uint8_t roots[KECCAK_MAX_LANES][KPA_LONGEST_ROOT];
  uint8_t blocks[KECCAK_MAX_LANES][KECCAK_BYTES];
  // The values of leaves that took one block of zeros, as most do for a short message.
  uint8_t idle_values[KPA_LONGEST_ROOT];
  uint64_t leaves[KPA_LEAVES][KECCAK_WORDS];
  kpa scratch;
} group;

static const uint64_t keep_none[KECCAK_MAX_LANES] = {0}, zero_state[KECCAK_WORDS] = {0};

static void prepare(group *g) {
  for (unsigned leaf = 0; leaf < KPA_LEAVES; leaf++) {
    for (unsigned w = 0; w < KECCAK_WORDS; w++) g->leaves[leaf][w] = g->start->words[w][leaf];
  }
  g->scratch = *g->start;
  g->scratch.length = 1;
  kpa_end_leaves(g->kernels, &g->scratch, g->idle_values);
}

// Each message has the lanes to itself, for its eight leaves.
static void run_leaves_in_turn(group *g) {
  for (unsigned i = 0; i < g->size; i++) {
    g->scratch = *g->start;
    kpa_absorb(g->kernels, &g->scratch, g->messages[i].data, g->messages[i].length);
    kpa_end_leaves(g->kernels, &g->scratch, g->roots[i]);
  }
}

// A message's block for a leaf, filled up with zeros.
static const uint8_t *block_for(group *g, unsigned lane, size_t leaf) {
  const size_t rate = g->start->rate, at = leaf * rate;
  const wide_string message = g->messages[lane < g->size ? lane : 0];
  if (message.length >= at + rate) return message.data + at;
  wipe(g->blocks[lane], rate);
  if (message.length > at) copy_bytes(g->blocks[lane], message.data + at, message.length - at);
  return g->blocks[lane];
}

// Sets every lane to `start`, and absorbs `count` blocks from each input.
static void absorb_from(group *g, const uint64_t *start, const uint8_t *const *inputs,
                        size_t count) {
  const keccak_blocks blocks = {inputs, count, g->start->rate, g->start->rate};
  g->lanes->restart(g->states.words, start, keep_none);
  g->lanes->absorb(g->states.words, &blocks, wide_round_constants, KPA_ROUNDS);
}

// For messages of one stripe: the lanes run the same leaf of each, and skip those that none
// reaches.
static void run_leaves_together(group *g, size_t longest) {
  const size_t rate = g->start->rate, value_size = kpa_value_size(g->start);
  for (unsigned i = 0; i < g->size; i++) {
    copy_bytes(g->roots[i], g->idle_values, KPA_LEAVES * value_size);
  }
  const uint8_t *inputs[KECCAK_MAX_LANES];
  for (size_t leaf = 0; leaf * rate < longest; leaf++) {
    for (unsigned lane = 0; lane < g->lanes->width; lane++) inputs[lane] = block_for(g, lane, leaf);
    absorb_from(g, g->leaves[leaf], inputs, 1);
    for (unsigned i = 0; i < g->size; i++) {
      keccak_read_lane(g->states.words, g->lanes->width, i, g->roots[i] + leaf * value_size,
                       value_size);
    }
  }
}

static void run_roots(group *g, uint8_t *output, size_t tag_length) {
  const size_t rate = g->start->rate;
  const uint8_t *inputs[KECCAK_MAX_LANES];
  for (unsigned lane = 0; lane < g->lanes->width; lane++) inputs[lane] = g->roots[lane];
  for (unsigned i = 0; i < g->size; i++) {
    kpa_end_root(g->start, g->roots[i], g->start->length + g->messages[i].length, tag_length);
  }
  absorb_from(g, zero_state, inputs, kpa_root_blocks(g->start));
  for (size_t at = 0; at < tag_length; at += rate) {
    if (at > 0) keccak_permute_lanes(g->lanes, g->states.words, wide_round_constants, KPA_ROUNDS);
    for (unsigned i = 0; i < g->size; i++) {
      keccak_read_lane(g->states.words, g->lanes->width, i, output + i * tag_length + at,
                       min_size(rate, tag_length - at));
    }
  }
}

static bool run_groups(group *g, const packed_messages *messages, uint8_t *output,
                       size_t tag_length) {
  for (size_t first = 0; first < messages->count; first += g->size) {
    g->size = (unsigned)min_size(g->lanes->width, messages->count - first);
    size_t shortest = SIZE_MAX, longest = 0;
    for (unsigned i = 0; i < g->size; i++) {
      wide_string *message = &g->messages[i];
      if (!find_message(messages, first + i, &message->data, &message->length)) return false;
      shortest = min_size(shortest, message->length);
      if (message->length > longest) longest = message->length;
    }
    if (g->start->length == 0 && shortest > 0 && longest <= (size_t)KPA_LEAVES * g->start->rate) {
      run_leaves_together(g, longest);
    } else {
      run_leaves_in_turn(g);
    }
    run_roots(g, output + first * tag_length, tag_length);
  }
  return true;
}

bool kpa_finish_many(const keccak_kernels *kernels, const kpa *start,
                     const packed_messages *messages, uint8_t *output, size_t tag_length) {
  group g = {.kernels = kernels, .lanes = wide_lanes(kernels), .start = start};
  prepare(&g);
  const bool in_bounds = run_groups(&g, messages, output, tag_length);
  wipe(&g, sizeof g);
  return in_bounds;
}
