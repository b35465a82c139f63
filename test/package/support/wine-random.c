// Stands in for bcryptprimitives.dll, which Wine 8 lacks and vitest's bundler, being Rust, imports.
#include <windows.h>
// After windows.h, whose types it uses.
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T length) {
  return RtlGenRandom(bytes, (ULONG)length);
}
