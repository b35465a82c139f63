#include "dispatch/cpu.h"

#if defined(__APPLE__)
#include <sys/sysctl.h>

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
  return system_has("hw.optional.avx512f");  // macOS turns the registers on at their first use
#else
  return has_all(saved_registers(), 0xe0);
#endif
}

unsigned cpu_features(void) {
  const unsigned osxsave = 1u << 27, avx = 1u << 28, xmm_and_ymm = 0x06;
  const unsigned bmi1 = 1u << 3, avx2 = 1u << 5, bmi2 = 1u << 8;
  const unsigned avx512f = 1u << 16, avx512vl = 1u << 31;
  unsigned features = 0;
  const unsigned basic = query(1).ecx;
  if (!has_all(basic, osxsave | avx) || !has_all(saved_registers(), xmm_and_ymm)) return features;
  const unsigned extended = query(0).eax >= 7 ? query(7).ebx : 0;
  if (!has_all(extended, bmi1 | avx2 | bmi2)) return features;
  features |= CPU_AVX2;
  if (has_all(extended, avx512f | avx512vl) && system_saves_zmm()) features |= CPU_AVX512;
  return features;
}

#elif defined(PLATFORM_ARM64)

#if defined(__APPLE__)
static bool has_sha3(void) { return system_has("hw.optional.armv8_2_sha3"); }
#elif defined(_WIN32)
#include <windows.h>
// PF_ARM_SHA3_INSTRUCTIONS_AVAILABLE, which older SDKs do not name.
static bool has_sha3(void) { return IsProcessorFeaturePresent(64) != 0; }
#elif defined(__linux__)
#include <sys/auxv.h>
// HWCAP_SHA3, which older headers do not name.
static bool has_sha3(void) { return (getauxval(AT_HWCAP) & 1ul << 17) != 0; }
#else
static bool has_sha3(void) { return false; }
#endif

unsigned cpu_features(void) { return CPU_NEON | (has_sha3() ? CPU_ARM_SHA3 : 0); }

#else

unsigned cpu_features(void) { return 0; }

#endif
