#ifndef SHA3_BINDING_HEX_H
#define SHA3_BINDING_HEX_H

#include <napi.h>

#include "platform.h"

namespace sha3 {

constexpr size_t kLongestHex = 64;

// `bytes` has room for kLongestHex, and is wiped.
inline Napi::Value TakeAsHex(napi_env env, uint8_t *bytes, size_t length) {
  // Arithmetic, because a result can be a secret and so may not index a table. Groups of a fixed
  // size let the compiler use vectors.
  const auto digit = [](uint8_t nibble) {
    return static_cast<uint8_t>(nibble + '0' + (-((nibble + 6) >> 4) & ('a' - '0' - 10)));
  };
  uint8_t hex[2 * kLongestHex];
  for (size_t group = 0; group < length; group += 16) {
    for (size_t i = group; i < group + 16; i++) {
      hex[2 * i] = digit(bytes[i] >> 4);
      hex[2 * i + 1] = digit(bytes[i] & 15);
    }
  }
  napi_value result = nullptr;
  napi_create_string_latin1(env, reinterpret_cast<char *>(hex), 2 * length, &result);
  wipe(bytes, kLongestHex);
  wipe(hex, kLongestHex);
  wipe(hex + kLongestHex, kLongestHex);
  return Napi::Value(env, result);
}

}  // namespace sha3

#endif
