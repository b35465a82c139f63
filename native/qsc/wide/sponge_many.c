// QSC's KMAC is the standard one at all but a few lengths in each block. So the core's lanes hash
// every message, and only those that spill are done again.
#include "keccak/batch.h"
#include "qsc/wide/sponge.h"

bool wide_sponge_finish_many(const keccak_kernels *kernels, const wide_sponge *start,
                             const packed_messages *messages, uint8_t *output, size_t tag_length) {
  sponge standard = {
      .kind = SPONGE_KIND, .rate = start->rate, .rounds = KECCAK_ROUNDS, .suffix = start->suffix};
  const size_t code_size = wide_encode_length(standard.trailer, tag_length);
  standard.trailer_length = (uint8_t)code_size;
  const bool all_spill = messages->offsets == NULL && messages->size > 0 &&
                         wide_sponge_spills(start, messages->size, code_size);
  const bool uses_core = start->rounds == KECCAK_ROUNDS && start->position == 0 && !all_spill;
  if (uses_core) {
    memcpy(standard.words, start->words, sizeof standard.words);
    const bool in_bounds = sponge_hash_many(kernels, &standard, messages, output, tag_length);
    wipe(&standard, sizeof standard);
    if (!in_bounds) return false;
  }

  wide_sponge state;
  size_t done = 0, length;
  const uint8_t *data;
  for (; done < messages->count && find_message(messages, done, &data, &length); done++) {
    if (uses_core && !wide_sponge_spills(start, length, code_size)) continue;
    state = *start;
    wide_sponge_absorb(kernels->single, &state, data, length);
    wide_sponge_finish(kernels->single, &state, output + done * tag_length, tag_length);
  }
  wipe(&state, sizeof state);
  return done == messages->count;
}
