// A non-blocking read of a FIFO gives 0 bytes both before its writer arrives and after it has left.
// Linux's poll() tells the two apart, and node:fs has no way to ask.
#include "node/exports.h"
#include "node/operation.h"

#ifdef __linux__
#include <poll.h>
#endif

namespace sha3 {
namespace {

Napi::Value WriterHasLeft(const Napi::CallbackInfo &info) {
  Arguments arguments(info);
  [[maybe_unused]] const size_t descriptor = arguments.Size(arguments[0], INT32_MAX);
  if (!arguments.ok()) return {};
  bool has_left = false;
#ifdef __linux__
  pollfd request = {static_cast<int>(descriptor), POLLIN, 0};
  has_left = poll(&request, 1, 0) == 1 && (request.revents & POLLHUP) != 0;
#endif
  return Napi::Boolean::New(info.Env(), has_left);
}

}  // namespace

void ExportPipe(Napi::Object target) { Export<WriterHasLeft>(target, "writerHasLeft", nullptr); }

}  // namespace sha3
