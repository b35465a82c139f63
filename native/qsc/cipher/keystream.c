#include "qsc/cipher/keystream.h"

void keystream_apply(const keystream_kernel *kernel, keystream *stream, const uint8_t *input,
                     uint8_t *output, size_t length) {
  while (length > 0) {
    while (length <= kernel->narrow_limit) kernel = kernel->narrow;
    const unsigned taken = (unsigned)min_size(length, kernel->batch_length);
    if (taken == kernel->batch_length) {
      kernel->apply(stream, input, output);
    } else {
      ALIGNED(64) uint8_t batch[LONGEST_BATCH];
      memset(batch, 0, kernel->batch_length);
      copy_bytes(batch, input, taken);
      kernel->apply(stream, batch, batch);
      copy_bytes(output, batch, taken);
      wipe(batch, kernel->batch_length);
    }
    counter_add(stream->counter, stream->counter, (taken - 1) / kernel->block_length + 1);
    input += taken;
    output += taken;
    length -= taken;
  }
}
