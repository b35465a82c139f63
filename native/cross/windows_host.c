// A DLL's imports name the file that they come from, but Node-API may be in node.exe, a renamed
// copy, Electron or Bun. So this defines the import slots itself, and fills them from the host.
//
// The build defines HOST_FUNCTIONS as `X(name)` for each function that the objects import.
#include <windows.h>

#define X(name) FARPROC __imp_##name;
HOST_FUNCTIONS
#undef X

static const struct {
  const char *name;
  FARPROC *slot;
} imports[] = {
#define X(name) {#name, &__imp_##name},
    HOST_FUNCTIONS
#undef X
};

static BOOL bind_to(HMODULE host) {
  if (host == NULL) return FALSE;
  for (size_t i = 0; i < ARRAYSIZE(imports); i++) {
    *imports[i].slot = GetProcAddress(host, imports[i].name);
    if (*imports[i].slot == NULL) return FALSE;
  }
  return TRUE;
}

// FALSE makes the load fail with an error, as a missing import would.
BOOL WINAPI DllMain(HINSTANCE self, DWORD reason, LPVOID reserved) {
  (void)self, (void)reserved;
  if (reason != DLL_PROCESS_ATTACH) return TRUE;
  // A program that embeds Node as a shared library has Node-API there.
  return bind_to(GetModuleHandleW(NULL)) || bind_to(GetModuleHandleW(L"libnode.dll")) ||
         bind_to(GetModuleHandleW(L"node.dll"));
}

// Asking for the system's memset keeps out zig's own, which stores one byte at a time.
extern FARPROC __imp_memset;
__attribute__((used)) static FARPROC *const system_memset = &__imp_memset;
