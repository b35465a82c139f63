// A Linux addon that lays out a Mach-O addon as dyld would, and hands Node over to it. The two
// systems pass arguments alike in every call that crosses. macho-host.mjs writes layout.h.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
  size_t address, size, offset, file_size;
  int protection;
} segment;

typedef struct {
  size_t address;
  const char *name;
} import;

#include "layout.h"

#define EACH(item, list) \
  for (__typeof__(&list[0]) item = list; item < list + sizeof list / sizeof list[0]; item++)

static char *image;

static void fail(const char *what) {
  fprintf(stderr, "The Mach-O host failed at %s\n", what);
  abort();
}

static int sysctl_by_name(const char *name, void *answer, size_t *size) {
  int *value = answer;
#if defined(__x86_64__)
  if (strcmp(name, "kern.osrelease") == 0) return snprintf(answer, *size, "24.0.0") < 0;
  if (strcmp(name, "hw.optional.avx512f") != 0) return -1;
  *value = __builtin_cpu_supports("avx512f") != 0;
#else
  if (strcmp(name, "hw.optional.armv8_2_sha3") != 0) return -1;
  *value = (getauxval(AT_HWCAP) & HWCAP_SHA3) != 0;
#endif
  return 0;
}

static void bound_lazily(void) { fail("a lazy binding, though all were made at load"); }

static void *look_up(const char *name) {
  if (strcmp(name, "dyld_stub_binder") == 0) return bound_lazily;
  if (strcmp(name, "_sysctlbyname") == 0) return sysctl_by_name;
  if (strcmp(name, "_select$DARWIN_EXTSN") == 0) name = "_select";
  void *address = dlsym(RTLD_DEFAULT, strcmp(name, "___bzero") == 0 ? "bzero" : name + 1);
  if (address == NULL) fail(name);
  return address;
}

__attribute__((constructor)) static void load(void) {
  const int file = open(MACHO_PATH, O_RDONLY);
  image = mmap(NULL, IMAGE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (file < 0 || image == MAP_FAILED) fail("mapping");
  EACH(s, segments) {
    if (pread(file, image + s->address, s->file_size, s->offset) != s->file_size) fail("reading");
  }
  close(file);
  EACH(address, rebases) { *(size_t *)(image + *address) += (size_t)image; }
  EACH(i, imports) { *(void **)(image + i->address) = look_up(i->name); }
  __builtin___clear_cache(image, image + IMAGE_SIZE);
  EACH(s, segments) {
    if (mprotect(image + s->address, s->size, s->protection) != 0) fail("protecting");
  }
  EACH(slot, initializers) { (*(void (**)(void))(image + *slot))(); }
}

void *napi_register_module_v1(void *env, void *exports) {
  return ((void *(*)(void *, void *))(image + ENTRY_POINT))(env, exports);
}
