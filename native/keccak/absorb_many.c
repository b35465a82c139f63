// Advances several unfinished sponges side by side, such as one for each open file.
#include "keccak/batch.h"

static void absorb_alone(const keccak_single *single, sponge_input *input, size_t length) {
  sponge_absorb(single, input->state, input->data, length);
  input->data += length;
  input->length -= length;
}

// Runs a group until its shortest member is out of whole blocks.
static void absorb_group(const keccak_lanes *lanes, sponge_input **group, unsigned size) {
  const sponge *shape = group[0]->state;
  keccak_states states;
  const uint8_t *data[KECCAK_MAX_LANES];
  size_t blocks = SIZE_MAX;
  for (unsigned lane = 0; lane < lanes->width; lane++) {
    const sponge_input *input = group[lane < size ? lane : 0];
    keccak_set_lane(states.words, lanes->width, lane, input->state->words);
    data[lane] = input->data;
    blocks = min_size(blocks, input->length / shape->rate);
  }
  absorb_on_lanes(lanes, &states, shape, data, blocks);
  for (unsigned lane = 0; lane < size; lane++) {
    sponge_input *input = group[lane];
    keccak_read_lane(states.words, lanes->width, lane, (uint8_t *)input->state->words,
                     KECCAK_BYTES);
    input->data += blocks * shape->rate;
    input->length -= blocks * shape->rate;
  }
  wipe(&states, sizeof states);
}

// Takes the inputs that have the first one's rate and rounds as far as the lanes pay.
static void absorb_whole_blocks(const keccak_kernels *kernels, sponge_input *inputs, size_t count) {
  const sponge *shape = inputs[0].state;
  sponge_input *group[KECCAK_MAX_LANES];
  unsigned size = 0;
  for (size_t next = 0;;) {
    while (size < kernels->lanes->width && next < count) {
      sponge_input *input = &inputs[next++];
      if (input->state->rate != shape->rate || input->state->rounds != shape->rounds) continue;
      const size_t to_edge = (size_t)(shape->rate - input->state->position) % shape->rate;
      absorb_alone(kernels->single, input, min_size(to_edge, input->length));
      if (input->length >= shape->rate) group[size++] = input;
    }
    if (size < kernels->lanes->break_even) return;
    absorb_group(kernels->lanes, group, size);
    for (unsigned lane = size; lane-- > 0;) {
      if (group[lane]->length < shape->rate) group[lane] = group[--size];
    }
  }
}

// With the longest first, the lanes run out of work together.
static void sort_by_length(sponge_input *inputs, size_t count) {
  for (size_t i = 1; i < count; i++) {
    const sponge_input moved = inputs[i];
    size_t at = i;
    for (; at > 0 && inputs[at - 1].length < moved.length; at--) inputs[at] = inputs[at - 1];
    inputs[at] = moved;
  }
}

void sponge_absorb_many(const keccak_kernels *kernels, sponge_input *inputs, size_t count) {
  sort_by_length(inputs, count);
  for (size_t i = 0; i < count; i++) {
    sponge_input *input = &inputs[i];
    const bool has_block = input->length >= input->state->rate;
    if (kernels->lanes != NULL && has_block && sponge_suits_kernels(input->state)) {
      absorb_whole_blocks(kernels, input, count - i);
    }
    absorb_alone(kernels->single, input, input->length);
  }
}
