// The groups of functions that make up the addon. lib/addon.ts describes each function.
#ifndef SHA3_NODE_EXPORTS_H
#define SHA3_NODE_EXPORTS_H

#include <napi.h>

#include "dispatch/backend.h"

namespace sha3 {

void ExportSingle(Napi::Object target, const backend *kernels);
void ExportStaged(Napi::Object target, const backend *kernels);
void ExportBatch(Napi::Object target, const backend *kernels);
void ExportPipe(Napi::Object target);

}  // namespace sha3

#endif
