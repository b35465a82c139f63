#include "binding/qsc/exports.h"

namespace sha3 {

void ExportWide(Napi::Object, const backend *) {}

}  // namespace sha3
