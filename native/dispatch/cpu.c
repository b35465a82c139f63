#include "dispatch/cpu.h"

#if defined(__APPLE__)
#include <sys/sysctl.h>

#include "dispatch/darwin.h"

static bool system_has(const char *name) {
  int value = 0;
  size_t size = sizeof value;
  return sysctlbyname(name, &value, &size, NULL, 0) == 0 && value != 0;
}
#endif

#if defined(PLATFORM_X64)

typedef struct {
  unsigned eax, ebx, ecx, edx;
} cpuid_result;

#if defined(_MSC_VER) && !defined(__clang__)
#include <immintrin.h>
#include <intrin.h>

static cpuid_result query(unsigned leaf) {
  cpuid_result result;
  __cpuidex((int *)&result, (int)leaf, 0);
  return result;
}

static unsigned saved_registers(void) { return (unsigned)_xgetbv(0); }
#else
static cpuid_result query(unsigned leaf) {
  cpuid_result r;
  __asm__("cpuid" : "=a"(r.eax), "=b"(r.ebx), "=c"(r.ecx), "=d"(r.edx) : "a"(leaf), "c"(0));
  return r;
}

static unsigned saved_registers(void) {
  unsigned low, high;
  // Volatile, or it could be moved ahead of the check that the instruction exists.
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}
#endif

static bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

static bool system_saves_zmm(void) {
#if defined(__APPLE__)
  // macOS turns the registers on at their first use, so XGETBV does not show them.
  char release[32] = {0};
  size_t size = sizeof release - 1;
  return system_has("hw.optional.avx512f") &&
         sysctlbyname("kern.osrelease", release, &size, NULL, 0) == 0 &&
         darwin_keeps_avx512_masks(release);
#else
  return has_all(saved_registers(), 0xe0);
#endif
}

unsigned cpu_features(void) {
  const unsigned pclmul = 1u << 1, ssse3_and_sse41 = 1u << 9 | 1u << 19, aes = 1u << 25;
  const unsigned osxsave = 1u << 27, avx = 1u << 28, xmm_and_ymm = 0x06;
  const unsigned bmi1 = 1u << 3, avx2 = 1u << 5, bmi2 = 1u << 8;
  const unsigned avx512f = 1u << 16, avx512bw = 1u << 30, avx512vl = 1u << 31;
  const unsigned vbmi = 1u << 1, vaes = 1u << 9;
  unsigned features = 0;
  const unsigned basic = query(1).ecx;
  if (has_all(basic, ssse3_and_sse41 | aes)) features |= CPU_AES;
  if (has_all(basic, ssse3_and_sse41 | pclmul)) features |= CPU_CLMUL;
  if (!has_all(basic, osxsave | avx) || !has_all(saved_registers(), xmm_and_ymm)) return features;
  if (query(0).eax < 7) return features;
  const cpuid_result extended = query(7);
  if (!has_all(extended.ebx, bmi1 | avx2 | bmi2)) return features;
  features |= CPU_AVX2;
  if (!has_all(extended.ebx, avx512f | avx512vl) || !system_saves_zmm()) return features;
  features |= CPU_AVX512;
  if (has_all(extended.ebx, avx512bw) && has_all(extended.ecx, vbmi | vaes)) {
    features |= CPU_VAES512;
  }
  return features;
}

#elif defined(PLATFORM_ARM64)

// From the main ID register, MIDR_EL1. Any one core's will do: the cores named here are never mixed
// with others, so the answer does not depend on where the thread runs. That is why the Cortex cores
// akin to them, which are paired with little ones, are not named.
ALWAYS_INLINE unsigned core_from_id(uint64_t id) {
  enum { ARM = 0x41, APPLE = 0x61, NEOVERSE_N1 = 0xd0c, NEOVERSE_V1 = 0xd40, NEOVERSE_V2 = 0xd4f };
  const unsigned implementer = id >> 24 & 0xff, part = id >> 4 & 0xfff;
  if (implementer == APPLE) return CPU_CORE_APPLE;
  if (implementer != ARM) return 0;
  if (part == NEOVERSE_N1) return CPU_CORE_NEOVERSE_N1;
  return part == NEOVERSE_V1 || part == NEOVERSE_V2 ? CPU_CORE_NEOVERSE_V : 0;
}

#if defined(__APPLE__)
static unsigned core(void) { return CPU_CORE_APPLE; }

static unsigned extensions(void) {
  // Apple has made no 64-bit processor without AES and PMULL.
  return CPU_AES | CPU_CLMUL | (system_has("hw.optional.armv8_2_sha3") ? CPU_ARM_SHA3 : 0);
}
#elif defined(_WIN32)
#include <windows.h>

typedef LONG(WINAPI *registry_reader)(HKEY, LPCSTR, LPCSTR, DWORD, DWORD *, void *, DWORD *);

// Windows copies each core's ID registers into the registry, named by their encoding. The host has
// loaded the registry's library already, so the binary need not depend on it.
static unsigned core(void) {
  const HMODULE library = GetModuleHandleA("advapi32.dll");
  const FARPROC found = library == NULL ? NULL : GetProcAddress(library, "RegGetValueA");
  if (found == NULL) return 0;
  const registry_reader read_value = (registry_reader)(void (*)(void))found;
  const char *const key = "HARDWARE\\DESCRIPTION\\System\\CentralProcessor\\0";
  uint64_t id = 0;
  DWORD size = sizeof id;
  const LONG status =
      read_value(HKEY_LOCAL_MACHINE, key, "CP 4000", RRF_RT_REG_QWORD, NULL, &id, &size);
  return status == ERROR_SUCCESS ? core_from_id(id) : 0;
}

static unsigned extensions(void) {
  const DWORD crypto = PF_ARM_V8_CRYPTO_INSTRUCTIONS_AVAILABLE;
  const DWORD sha3 = 64;  // PF_ARM_SHA3_INSTRUCTIONS_AVAILABLE, which older SDKs do not name
  return (IsProcessorFeaturePresent(crypto) ? CPU_AES | CPU_CLMUL : 0) |
         (IsProcessorFeaturePresent(sha3) ? CPU_ARM_SHA3 : 0);
}
#elif defined(__linux__)
#include <sys/auxv.h>

static unsigned core(void) {
  const unsigned long cpuid = 1ul << 11;  // HWCAP_CPUID: the kernel answers reads of ID registers
  if ((getauxval(AT_HWCAP) & cpuid) == 0) return 0;
  uint64_t id;
  // Volatile, or it could be moved ahead of that check.
  __asm__ volatile("mrs %0, midr_el1" : "=r"(id));
  return core_from_id(id);
}

static unsigned extensions(void) {
  // The HWCAP_* bits, not all of which older headers name.
  const unsigned long aes = 1ul << 3, pmull = 1ul << 4, sha3 = 1ul << 17;
  const unsigned long bits = getauxval(AT_HWCAP);
  return (bits & aes ? CPU_AES : 0) | (bits & pmull ? CPU_CLMUL : 0) |
         (bits & sha3 ? CPU_ARM_SHA3 : 0);
}
#else
static unsigned core(void) { return 0; }
static unsigned extensions(void) { return 0; }
#endif

unsigned cpu_features(void) { return CPU_NEON | extensions() | core(); }

#else

unsigned cpu_features(void) { return 0; }

#endif
