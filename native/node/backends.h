#ifndef SHA3_NODE_BACKENDS_H
#define SHA3_NODE_BACKENDS_H

#include <napi.h>

#include "dispatch/backend.h"
#include "dispatch/cpu.h"

namespace sha3 {

// Exports `available` and `automatic`: an object for each back end, which `fill` gives its
// functions.
template <typename Fill>
Napi::Object ExportBackends(Napi::Object exports, Fill fill) {
  const auto describe = [&](const backend *kernels) {
    Napi::Object functions = Napi::Object::New(exports.Env());
    functions.Set("name", kernels->name);
    functions.Set("lanes", kernels->keccak.lanes == nullptr ? 1 : kernels->keccak.lanes->width);
    fill(functions, kernels);
    return functions;
  };
  const backend_list list = find_backends(cpu_features());
  Napi::Array available = Napi::Array::New(exports.Env(), list.count);
  for (unsigned i = 0; i < list.count; i++) available.Set(i, describe(list.available[i]));
  exports.Set("available", available);
  if (list.automatic != nullptr) exports.Set("automatic", describe(list.automatic));
  return exports;
}

}  // namespace sha3

#endif
