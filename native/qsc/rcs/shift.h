// AES instructions shift the rows of each 16-byte half on its own. If byte i of a block first takes
// the byte at index i of this list, the two steps together are ShiftRows over eight columns.
#ifndef SHA3_QSC_RCS_SHIFT_H
#define SHA3_QSC_RCS_SHIFT_H

#include "platform.h"

static const uint8_t rcs_shift[32] = {0,  17, 22, 23, 4,  5,  26, 27, 8, 9,  14,
                                      31, 12, 13, 18, 19, 16, 1,  6,  7, 20, 21,
                                      10, 11, 24, 25, 30, 15, 28, 29, 2, 3};

#endif
