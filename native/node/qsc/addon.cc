// The second binary: QSC's constructions. It links the core's kernels, and the core never loads it.
#include "node/backends.h"
#include "node/exports.h"
#include "node/qsc/exports.h"

namespace sha3 {
namespace {

Napi::Object Initialize(Napi::Env, Napi::Object exports) {
  exports.Set("identity", "sha3_qsc " FUNCTIONS_VERSION);
  return ExportBackends(exports, [](Napi::Object functions, const backend *kernels) {
    ExportWide(functions, kernels);
    ExportCiphers(functions, kernels);
    ExportHkds(functions, kernels);
  });
}

}  // namespace
}  // namespace sha3

using sha3::Initialize;
NODE_API_MODULE(sha3_qsc, Initialize)
