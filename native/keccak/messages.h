// Messages that lie back to back in one buffer.
#ifndef SHA3_KECCAK_MESSAGES_H
#define SHA3_KECCAK_MESSAGES_H

#include "platform.h"

typedef struct {
  const uint8_t *data;
  size_t length;
  size_t count;
  const double *offsets;  // count + 1 of them, or NULL when every message has `size` bytes
  size_t size;            // the last may have fewer
} packed_messages;

// Finds message `index`, or returns false if it does not lie within the buffer. Each offset is
// checked as it is read, so that even offsets which another thread changes are harmless.
ALWAYS_INLINE bool find_message(const packed_messages *messages, size_t index, const uint8_t **data,
                                size_t *length) {
  size_t start = index * messages->size, end = min_size(start + messages->size, messages->length);
  if (messages->offsets != NULL) {
    const volatile double *offsets = messages->offsets + index;
    const double from = offsets[0], to = offsets[1];
    if (!(from >= 0 && from <= to && to <= (double)messages->length)) return false;
    start = (size_t)from;
    end = (size_t)to;
  }
  if (start > end || end > messages->length) return false;
  *data = messages->data + start;
  *length = end - start;
  return true;
}

#endif
