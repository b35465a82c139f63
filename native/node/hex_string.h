#ifndef SHA3_NODE_HEX_STRING_H
#define SHA3_NODE_HEX_STRING_H

#include <napi.h>

#include "hex.h"

namespace sha3 {

constexpr size_t kLongestHex = 64;

// `bytes` has room for kLongestHex, and is wiped.
inline Napi::Value TakeAsHex(napi_env env, uint8_t *bytes, size_t length) {
  uint8_t hex[2 * kLongestHex];
  encode_hex(hex, bytes, length);
  napi_value result = nullptr;
  napi_create_string_latin1(env, reinterpret_cast<char *>(hex), 2 * length, &result);
  wipe(bytes, kLongestHex);
  wipe(hex, kLongestHex);
  wipe(hex + kLongestHex, kLongestHex);
  return Napi::Value(env, result);
}

}  // namespace sha3

#endif
