// A non-blocking read of a FIFO gives 0 bytes both before its writer arrives and after it has left.
// The system can tell the two apart, and node:fs has no way to ask.
#include "node/exports.h"
#include "node/operation.h"

#if defined(__APPLE__)
#include <sys/time.h>

#include <cstdlib>
// macOS's poll() does not report the end of a FIFO. This select() takes descriptors from 1,024 too.
extern "C" int UnlimitedSelect(int, uint32_t *, uint32_t *, uint32_t *,
                               timeval *) __asm__("_select$DARWIN_EXTSN");
#elif !defined(_WIN32)
#include <poll.h>
#endif

namespace sha3 {
namespace {

bool IsReady([[maybe_unused]] int descriptor) {
#if defined(__APPLE__)
  auto *readable = static_cast<uint32_t *>(std::calloc(descriptor / 32 + 1, sizeof(uint32_t)));
  if (readable == nullptr) return false;
  readable[descriptor / 32] = 1u << (descriptor % 32);
  timeval no_wait;
  memset(&no_wait, 0, sizeof no_wait);
  const bool is_ready = UnlimitedSelect(descriptor + 1, readable, nullptr, nullptr, &no_wait) == 1;
  std::free(readable);
  return is_ready;
#elif !defined(_WIN32)
  pollfd request = {descriptor, POLLIN, 0};
  return poll(&request, 1, 0) == 1 && (request.revents & (POLLIN | POLLHUP)) != 0;
#else
  return false;
#endif
}

Napi::Value WriterHasCome(const Napi::CallbackInfo &info) {
  Arguments arguments(info);
  const size_t descriptor = arguments.Size(arguments[0], INT32_MAX - 1);
  if (!arguments.ok()) return {};
  return Napi::Boolean::New(info.Env(), IsReady(static_cast<int>(descriptor)));
}

}  // namespace

void ExportPipe(Napi::Object target) { Export<WriterHasCome>(target, "writerHasCome", nullptr); }

}  // namespace sha3
