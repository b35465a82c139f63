#ifndef SHA3_HEX_H
#define SHA3_HEX_H

#include "platform.h"

enum { HEX_GROUP = 16 };

// Arithmetic, because a result can be a secret and so may not index a table.
ALWAYS_INLINE uint8_t hex_digit(uint8_t nibble) {
  return (uint8_t)(nibble + '0' + (-((nibble + 6) >> 4) & ('a' - '0' - 10)));
}

// Works in whole groups, which lets the compiler use vectors. Both buffers need room for that.
ALWAYS_INLINE void encode_hex(uint8_t *text, const uint8_t *bytes, size_t length) {
  for (size_t group = 0; group < length; group += HEX_GROUP) {
    for (size_t i = group; i < group + HEX_GROUP; i++) {
      text[2 * i] = hex_digit(bytes[i] >> 4);
      text[2 * i + 1] = hex_digit(bytes[i] & 15);
    }
  }
}

#endif
