// The addon exports one object of functions for each back end. It keeps no state of its own, so any
// number of threads and contexts can load it, each with its own choice of back end.
#include "node/backends.h"
#include "node/exports.h"

namespace sha3 {
namespace {

void ExportFunctions(Napi::Object functions, const backend *kernels) {
  ExportSingle(functions, kernels);
  ExportBatch(functions, kernels);
  ExportTrees(functions, kernels);
  ExportFiles(functions);
  ExportPipe(functions);
}

Napi::Object Initialize(Napi::Env, Napi::Object exports) {
  exports.Set("identity", "sha3 " FUNCTIONS_VERSION);
  return ExportBackends(exports, ExportFunctions);
}

}  // namespace
}  // namespace sha3

using sha3::Initialize;
NODE_API_MODULE(sha3, Initialize)
