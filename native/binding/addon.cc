// The addon exports one object of functions for each back end. It keeps no state of its own, so any
// number of threads and contexts can load it, each with its own choice of back end.
#include "binding/exports.h"
#include "dispatch/cpu.h"

namespace sha3 {
namespace {

Napi::Object Describe(Napi::Env env, const backend *kernels) {
  Napi::Object functions = Napi::Object::New(env);
  functions.Set("name", kernels->name);
  functions.Set("lanes", kernels->keccak.lanes == nullptr ? 1 : kernels->keccak.lanes->width);
  ExportSingle(functions, kernels);
  ExportStaged(functions, kernels);
  ExportBatch(functions, kernels);
  ExportPipe(functions);
  return functions;
}

Napi::Object Initialize(Napi::Env env, Napi::Object exports) {
  const backend_list list = find_backends(cpu_features());
  Napi::Array available = Napi::Array::New(env, list.count);
  for (unsigned i = 0; i < list.count; i++) available.Set(i, Describe(env, list.available[i]));
  exports.Set("available", available);
  if (list.automatic != nullptr) exports.Set("automatic", Describe(env, list.automatic));
  return exports;
}

}  // namespace
}  // namespace sha3

using sha3::Initialize;
NODE_API_MODULE(sha3, Initialize)
