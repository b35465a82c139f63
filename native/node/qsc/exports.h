// The groups of functions that make up the second binary.
#ifndef SHA3_NODE_QSC_EXPORTS_H
#define SHA3_NODE_QSC_EXPORTS_H

#include <napi.h>

#include "dispatch/backend.h"

namespace sha3 {

void ExportWide(Napi::Object target, const backend *kernels);
void ExportCiphers(Napi::Object target, const backend *kernels);
void ExportHkds(Napi::Object target, const backend *kernels);

}  // namespace sha3

#endif
