// What Debian's libstdc++.a asks of glibc and musl lacks, so that it can serve Bun's musl build.
#include <stdarg.h>
#include <stddef.h>

// Declared here because the only headers at hand are glibc's.
int vsnprintf(char *, size_t, const char *, va_list);
size_t strftime_l(char *, size_t, const char *, const void *, void *);
unsigned long getauxval(unsigned long);
int getentropy(void *, size_t);

void *__dso_handle;
char __libc_single_threaded;  // 0: there may be threads

unsigned long __getauxval(unsigned long type) { return getauxval(type); }

size_t __strftime_l(char *text, size_t size, const char *format, const void *time, void *locale) {
  return strftime_l(text, size, format, time, locale);
}

int __sprintf_chk(char *text, int flag, size_t size, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = vsnprintf(text, size > 0x7fffffff ? 0x7fffffff : size, format, arguments);
  va_end(arguments);
  return length;
}

unsigned arc4random(void) {
  unsigned value = 0;
  getentropy(&value, sizeof value);
  return value;
}

// Bun throws no C++ exception, and a test can do without the destructors of thread-local objects.
int _dl_find_object(void *address, void *result) { return -1; }
int __cxa_thread_atexit_impl(void (*destroy)(void *), void *object, void *library) { return 0; }
