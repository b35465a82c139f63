#include "qsc/wide/kpa.h"

enum { ROOT_SUFFIX = 0x41 };

// A leaf's first word is marked with these bytes, and with its number from 1 in the next byte.
static const uint64_t leaf_mark = 0x4b4241ad3132;

// With a constant width, each row is one load and one store.
ALWAYS_INLINE void copy_rows(uint64_t *to, size_t to_stride, const uint64_t *from,
                             size_t from_stride, size_t width) {
  for (size_t w = 0; w < KECCAK_WORDS; w++) {
    memcpy(to + w * to_stride, from + w * from_stride, 8 * width);
  }
}

static void copy_leaves(uint64_t *to, size_t to_stride, const uint64_t *from, size_t from_stride,
                        unsigned width) {
  switch (width) {
    case 8:
      copy_rows(to, to_stride, from, from_stride, 8);
      break;
    case 4:
      copy_rows(to, to_stride, from, from_stride, 4);
      break;
    case 3:
      copy_rows(to, to_stride, from, from_stride, 3);
      break;
    case 2:
      copy_rows(to, to_stride, from, from_stride, 2);
      break;
    default:
      copy_rows(to, to_stride, from, from_stride, 1);
  }
}

// The last group is short where the width does not divide the leaves.
ALWAYS_INLINE unsigned leaves_in_group(unsigned group, unsigned width) {
  return (unsigned)min_size(width, KPA_LEAVES - group * width);
}

enum { STRIPES_A_TURN = 16 };  // few enough to stay in the first-level cache

// Permutes every leaf if `is_pending`, and then absorbs whole stripes of eight blocks. The leaves
// run in groups as wide as the lanes, which take turns so that memory is read once.
static void run_leaves(const keccak_lanes *lanes, kpa *state, bool is_pending, const uint8_t *data,
                       size_t stripes) {
  const unsigned width = lanes->width, groups = (KPA_LEAVES + width - 1) / width;
  const size_t rate = state->rate;
  keccak_states states[KPA_LEAVES];

  uint64_t *words = (uint64_t *)state->words;
  for (unsigned g = 0; g < groups; g++) {
    const unsigned leaves = leaves_in_group(g, width);
    if (leaves < width) memset(states[g].words, 0, KECCAK_BYTES * width);
    copy_leaves(states[g].words, width, words + g * width, KPA_LEAVES, leaves);
    if (is_pending) keccak_permute_lanes(lanes, states[g].words, wide_round_constants, KPA_ROUNDS);
  }
  for (size_t done = 0; done < stripes; done += STRIPES_A_TURN) {
    // A lane without a leaf needs something that it may read.
    const uint8_t *first[KPA_LEAVES + KECCAK_MAX_LANES];
    for (unsigned lane = 0; lane < groups * width; lane++)
      first[lane] = data + (done * KPA_LEAVES + lane % KPA_LEAVES) * rate;
    for (unsigned g = 0; g < groups; g++) {
      const keccak_blocks blocks = {first + g * width, min_size(stripes - done, STRIPES_A_TURN),
                                    rate, KPA_LEAVES * rate};
      lanes->absorb(states[g].words, &blocks, wide_round_constants, KPA_ROUNDS);
    }
  }
  for (unsigned g = 0; g < groups; g++) {
    copy_leaves(words + g * width, KPA_LEAVES, states[g].words, width, leaves_in_group(g, width));
    wipe(states[g].words, KECCAK_BYTES * width);
  }
}

void kpa_key(const keccak_kernels *kernels, kpa *state, wide_string key,
             wide_string customization) {
  wide_sponge base;
  wide_sponge_start(&base, state->rate, KPA_ROUNDS, ROOT_SUFFIX);
  if (customization.length > 0)
    wide_sponge_absorb_strings(kernels->single, &base, &customization, 1);
  if (key.length > 0) wide_sponge_absorb_strings(kernels->single, &base, &key, 1);
  for (unsigned w = 0; w < KECCAK_WORDS; w++) {
    for (unsigned leaf = 0; leaf < KPA_LEAVES; leaf++) state->words[w][leaf] = base.words[w];
  }
  wipe(&base, sizeof base);
  for (unsigned leaf = 0; leaf < KPA_LEAVES; leaf++) {
    state->words[0][leaf] ^= leaf_mark | (uint64_t)(leaf + 1) << 48;
  }
  run_leaves(wide_lanes(kernels), state, true, NULL, 0);
  state->length = 0;
}

// Mixes in bytes that lie within one stripe, from offset `at` of it.
static void mix_part(kpa *state, size_t at, const uint8_t *data, size_t length) {
  const size_t rate = state->rate;
  size_t leaf = at / rate;
  at %= rate;
  while (length > 0) {
    const size_t step = at % 8 == 0 && length >= 8 ? 8 : 1;
    state->words[at / 8][leaf] ^= step == 8 ? load64(data) : (uint64_t)*data << (at % 8 * 8);
    data += step;
    length -= step;
    at += step;
    if (at == rate) {
      at = 0;
      leaf++;
    }
  }
}

void kpa_absorb(const keccak_kernels *kernels, kpa *state, const uint8_t *data, size_t length) {
  const size_t stripe = (size_t)KPA_LEAVES * state->rate;
  const size_t at = (size_t)(state->length % stripe);
  const size_t head = at == 0 ? 0 : min_size(length, stripe - at);
  const size_t stripes = (length - head) / stripe, rest = (length - head) % stripe;
  const bool is_pending = at + head == stripe;
  mix_part(state, at, data, head);
  if (is_pending || stripes > 0) {
    run_leaves(wide_lanes(kernels), state, is_pending, data + head, stripes);
  }
  mix_part(state, 0, data + (length - rest), rest);
  state->length += length;
}

void kpa_end_leaves(const keccak_kernels *kernels, kpa *state, uint8_t *root) {
  if (state->length % (KPA_LEAVES * state->rate) != 0) {
    run_leaves(wide_lanes(kernels), state, true, NULL, 0);
  }
  const size_t value_words = kpa_value_size(state) / 8;
  for (unsigned leaf = 0; leaf < KPA_LEAVES; leaf++) {
    for (size_t w = 0; w < value_words; w++, root += 8) store64(root, state->words[w][leaf]);
  }
}

void kpa_end_root(const kpa *shape, uint8_t *root, uint64_t message_length, size_t tag_length) {
  const size_t values = KPA_LEAVES * kpa_value_size(shape);
  const size_t size = kpa_root_blocks(shape) * shape->rate;
  wipe(root + values, size - values);
  uint8_t *next = root + size - shape->rate;
  next += wide_encode_length(next, tag_length);
  next += wide_encode_length(next, message_length);
  *next = ROOT_SUFFIX;
  root[size - 1] = 0x80;
}

void kpa_finish(const keccak_kernels *kernels, kpa *state, uint8_t *output, size_t length) {
  uint8_t root[KPA_LONGEST_ROOT];
  kpa_end_leaves(kernels, state, root);
  kpa_end_root(state, root, state->length, length);
  state->length = 0;

  wide_sponge sponge;
  wide_sponge_start(&sponge, state->rate, KPA_ROUNDS, ROOT_SUFFIX);
  wide_sponge_absorb(kernels->single, &sponge, root, kpa_root_blocks(state) * state->rate);
  sponge.squeezing = 1;  // `root` has its padding already
  wide_sponge_squeeze(kernels->single, &sponge, output, length);
  wipe(&sponge, sizeof sponge);
  wipe(root, sizeof root);
}
