// What depends on the release of macOS's kernel. It is plain C, so that any system can test it.
#ifndef SHA3_DISPATCH_DARWIN_H
#define SHA3_DISPATCH_DARWIN_H

#include "platform.h"

ALWAYS_INLINE unsigned take_number(const char **text) {
  unsigned number = 0;
  for (; **text >= '0' && **text <= '9'; ++*text) number = 10 * number + (unsigned)(**text - '0');
  return number;
}

// macOS 10.15.6 to 12.1 can corrupt the mask registers on a signal, and a compiler may use those in
// any AVX-512 code. `release` is like "21.3.0", which is macOS 12.2.
ALWAYS_INLINE bool darwin_keeps_avx512_masks(const char *release) {
  const unsigned major = take_number(&release);
  if (*release++ != '.') return false;
  return major > 21 || (major == 21 && take_number(&release) >= 3);
}

#endif
