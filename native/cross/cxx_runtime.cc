// The little of the C++ library that the addon calls. With this, a cross-built binary needs no
// libc++ or libstdc++ on the user's machine. Exceptions are off, so a failed `new` aborts.
#include <cstddef>
#include <cstdlib>
#include <new>

const std::nothrow_t std::nothrow{};

void *operator new(std::size_t size, const std::nothrow_t &) noexcept {
  return std::malloc(size == 0 ? 1 : size);
}

void *operator new(std::size_t size) {
  void *memory = operator new(size, std::nothrow);
  if (memory == nullptr) std::abort();
  return memory;
}

void *operator new[](std::size_t size) { return operator new(size); }
void *operator new[](std::size_t size, const std::nothrow_t &tag) noexcept {
  return operator new(size, tag);
}

void operator delete(void *memory) noexcept { std::free(memory); }
void operator delete(void *memory, std::size_t) noexcept { std::free(memory); }
void operator delete[](void *memory) noexcept { std::free(memory); }
void operator delete[](void *memory, std::size_t) noexcept { std::free(memory); }

extern "C" {

void __cxa_pure_virtual() { std::abort(); }

// The guard of a function's static variable. The compiler reads only `done`. Initializers here take
// microseconds, so a thread that loses the race spins.
struct Guard {
  bool done, locked;
};

int __cxa_guard_acquire(Guard *guard) {
  while (__atomic_test_and_set(&guard->locked, __ATOMIC_ACQUIRE)) continue;
  if (!__atomic_load_n(&guard->done, __ATOMIC_ACQUIRE)) return 1;
  __atomic_clear(&guard->locked, __ATOMIC_RELEASE);
  return 0;
}

void __cxa_guard_release(Guard *guard) {
  __atomic_store_n(&guard->done, true, __ATOMIC_RELEASE);
  __atomic_clear(&guard->locked, __ATOMIC_RELEASE);
}
}
