#include "qsc/qmac/qmac.h"

void qmac_feed(const qmac_kernel *kernel, qmac *state, const uint8_t *data, size_t length) {
  const size_t rest = length % QMAC_BLOCK;
  if (length > rest) kernel->absorb(state, data, length / QMAC_BLOCK);
  if (rest == 0) return;
  uint8_t last[QMAC_BLOCK] = {0};
  copy_bytes(last, data + (length - rest), rest);
  kernel->absorb(state, last, 1);
  wipe(last, sizeof last);
}

void qmac_tag(qmac *state, uint8_t tag[QMAC_BLOCK]) {
  xor_bytes(state->sum, state->mask, QMAC_BLOCK);
  memcpy(tag, state->sum, QMAC_BLOCK);
}
