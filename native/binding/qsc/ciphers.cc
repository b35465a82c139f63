#include "binding/qsc/exports.h"

namespace sha3 {

void ExportCiphers(Napi::Object, const backend *) {}

}  // namespace sha3
