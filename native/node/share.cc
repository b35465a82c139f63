#include "node/share.h"

#include <atomic>
#include <new>

#ifdef _WIN32
#include <windows.h>
#else
#include <sched.h>
#endif

namespace sha3 {

// Outlives the call: a helper that starts late must still find that no part is left.
struct Board {
  static constexpr size_t kMostHelpers = 63;

  napi_async_work helpers[kMostHelpers];
  size_t helper_count = 0;
  size_t owners = 1;  // changed on the calling thread only
  sha3_problem (*run)(const void *, size_t) = nullptr;
  const void *work = nullptr;
  size_t parts = 0;
  std::atomic<size_t> taken{0}, done{0};
  std::atomic<sha3_problem> problem{nullptr};

  static void Work(napi_env, void *data) {
    Board &board = *static_cast<Board *>(data);
    for (size_t part; (part = board.taken.fetch_add(1)) < board.parts; board.done.fetch_add(1)) {
      if (const sha3_problem found = board.run(board.work, part)) board.problem.store(found);
    }
  }

  static void Leave(napi_env env, napi_status, void *data) {
    Board *board = static_cast<Board *>(data);
    if (--board->owners > 0) return;
    for (size_t i = 0; i < board->helper_count; i++) napi_delete_async_work(env, board->helpers[i]);
    delete board;
  }
};

Crew::Crew(napi_env env, size_t helpers) : env_(env), board_(new (std::nothrow) Board) {
  napi_value name;
  if (napi_create_string_latin1(env, "sha3-native", NAPI_AUTO_LENGTH, &name) != napi_ok) return;
  while (board_ != nullptr && board_->helper_count < min_size(helpers, Board::kMostHelpers) &&
         napi_create_async_work(env, nullptr, name, Board::Work, Board::Leave, board_,
                                &board_->helpers[board_->helper_count]) == napi_ok) {
    board_->helper_count++;
  }
}

Crew::~Crew() {
  if (board_ != nullptr) Board::Leave(env_, napi_ok, board_);
}

sha3_problem Crew::ShareParts(size_t parts, const void *work,
                              sha3_problem (*run)(const void *, size_t)) {
  if (board_ == nullptr) return "out of memory";
  board_->run = run;
  board_->work = work;
  board_->parts = parts;
  for (size_t i = 0; i < board_->helper_count; i++) {
    if (napi_queue_async_work(env_, board_->helpers[i]) == napi_ok) board_->owners++;
  }
  Board::Work(env_, board_);
  while (board_->done.load() < parts) {
#ifdef _WIN32
    SwitchToThread();
#else
    sched_yield();
#endif
  }
  return board_->problem.load();
}

}  // namespace sha3
