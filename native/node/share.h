// Lets a blocking call share its work with libuv's pool. No JavaScript runs on the calling thread
// meanwhile, so no buffer can be transferred or shrunk, and the helpers need no copies.
#ifndef SHA3_NODE_SHARE_H
#define SHA3_NODE_SHARE_H

#include <napi.h>

#include "api.h"

namespace sha3 {

struct Board;
struct Helper;

class Crew {
 public:
  // Runs async_hooks, which is JavaScript, so take the views of the work only afterwards.
  Crew(napi_env env, size_t helpers);
  Crew(const Crew &) = delete;
  Crew &operator=(const Crew &) = delete;
  ~Crew();

  // Calls `work(part)` for each part, on this thread and on the helpers that are free in time.
  template <typename Work>
  sha3_problem Share(size_t parts, const Work &work) {
    return ShareParts(parts, &work, [](const void *erased, size_t part) {
      return (*static_cast<const Work *>(erased))(part);
    });
  }

 private:
  sha3_problem ShareParts(size_t parts, const void *work,
                          sha3_problem (*run)(const void *, size_t));

  static constexpr size_t kMostHelpers = 63;

  napi_env env_;
  Board *board_;
  size_t seats_;
  // New helpers, until they are queued.
  Helper *hired_[kMostHelpers];
  size_t hired_count_ = 0;
};

}  // namespace sha3

#endif
