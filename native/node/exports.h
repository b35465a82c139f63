// The groups of functions that make up the addon. lib/node/addon.ts describes them.
#ifndef SHA3_NODE_EXPORTS_H
#define SHA3_NODE_EXPORTS_H

#include <napi.h>

#include "dispatch/backend.h"

// lib/node/load-binary.ts has the same number, which changes with any function's meaning.
#define FUNCTIONS_VERSION "3"

namespace sha3 {

void ExportSingle(Napi::Object target, const backend *kernels);
void ExportBatch(Napi::Object target, const backend *kernels);
void ExportTrees(Napi::Object target, const backend *kernels);
void ExportFiles(Napi::Object target);
void ExportPipe(Napi::Object target);

}  // namespace sha3

#endif
