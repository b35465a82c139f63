// QSC's QMAC. Its product is not that of a field, so blocks cannot be combined as GHASH's are.
#ifndef SHA3_QSC_QMAC_H
#define SHA3_QSC_QMAC_H

#include "platform.h"

BEGIN_C_API

enum { QMAC_BLOCK = 32 };

typedef struct {
  uint8_t multiplier[QMAC_BLOCK], mask[QMAC_BLOCK], sum[QMAC_BLOCK];
} qmac;

typedef struct {
  // For each block: sum = multiplier * (sum ^ block).
  void (*absorb)(qmac *state, const uint8_t *data, size_t blocks);
} qmac_kernel;

extern const qmac_kernel qmac_portable, qmac_pclmul, qmac_pmull;

// Every call pads its data with zeros to whole blocks.
void qmac_feed(const qmac_kernel *kernel, qmac *state, const uint8_t *data, size_t length);

// Later feeds continue from the tag.
void qmac_tag(qmac *state, uint8_t tag[QMAC_BLOCK]);

END_C_API

#endif
