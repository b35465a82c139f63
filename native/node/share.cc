#include "node/share.h"

#include <atomic>
#include <new>

#ifdef _WIN32
#include <windows.h>
#else
#include <sched.h>
#include <unistd.h>
#endif

namespace sha3 {

// Where the calls of one JavaScript thread meet its helpers. Any helper serves any of those calls.
struct Board {
  std::atomic<napi_env> owner;
  // The calls under way, and the helpers whose end the event loop has yet to hear of.
  std::atomic<size_t> users;
  // The helpers that are queued or running.
  std::atomic<size_t> present;
  // How many more may join the current call, and how many that did are done.
  std::atomic<size_t> seats, finished;
  std::atomic<size_t> parts_taken;
  std::atomic<sha3_problem> problem;
  sha3_problem (*run)(const void *, size_t);
  const void *work;
  size_t parts;

  bool TakeSeat() {
    size_t left = seats;
    while (left > 0 && !seats.compare_exchange_weak(left, left - 1)) continue;
    return left > 0;
  }

  // Returns how many parts it did.
  size_t Work() {
    size_t count = 0;
    for (size_t part; (part = parts_taken++) < parts; count++) {
      if (const sha3_problem found = run(work, part)) problem = found;
    }
    return count;
  }

  void Leave() {
    if (--users == 0) owner = nullptr;
  }
};

namespace {

Board boards[256];

Board *BoardOf(napi_env env) {
  for (Board &board : boards) {
    if (board.owner == env) return &board;
  }
  for (Board &board : boards) {
    napi_env nobody = nullptr;
    if (board.owner.compare_exchange_strong(nobody, env)) return &board;
  }
  return nullptr;
}

#ifdef _WIN32
void GiveWay() { SwitchToThread(); }
void Nap() { Sleep(1); }
#else
void GiveWay() { sched_yield(); }
void Nap() { usleep(50); }
#endif

}  // namespace

struct Helper {
  Board *board;
  napi_async_work job;

  // A job's memory is freed only when the event loop turns. So once many wait for that, each helper
  // stays on for further calls: for as many parts and naps as there are jobs too many.
  static constexpr size_t kTolerableBacklog = 256;

  static void Serve(napi_env, void *data) {
    Board &board = *static_cast<Helper *>(data)->board;
    for (size_t age = 0;; age++) {
      const bool is_seated = board.TakeSeat();
      if (is_seated) age += board.Work();
      const bool stays = board.users > kTolerableBacklog + age;
      if (!stays) board.present--;  // first, or the next call would count on this helper
      if (is_seated) board.finished++;
      if (!stays) return;
      if (!is_seated) Nap();
    }
  }

  static void Dismiss(napi_env env, napi_status, void *data) {
    Helper *helper = static_cast<Helper *>(data);
    if (helper->job != nullptr) napi_delete_async_work(env, helper->job);
    helper->board->Leave();
    delete helper;
  }
};

Crew::Crew(napi_env env, size_t helpers)
    : env_(env), board_(BoardOf(env)), seats_(min_size(helpers, kMostHelpers)) {
  if (board_ == nullptr) return;
  board_->users++;
  napi_value name;
  if (napi_create_string_latin1(env, "sha3-native", NAPI_AUTO_LENGTH, &name) != napi_ok) return;
  while (board_->present + hired_count_ < seats_) {
    Helper *helper = new (std::nothrow) Helper{board_, nullptr};
    if (helper == nullptr) return;
    board_->users++;
    if (napi_create_async_work(env, nullptr, name, Helper::Serve, Helper::Dismiss, helper,
                               &helper->job) != napi_ok) {
      Helper::Dismiss(env, napi_ok, helper);
      return;
    }
    hired_[hired_count_++] = helper;
  }
}

Crew::~Crew() {
  while (hired_count_ > 0) Helper::Dismiss(env_, napi_ok, hired_[--hired_count_]);
  if (board_ != nullptr) board_->Leave();
}

sha3_problem Crew::ShareParts(size_t parts, const void *work,
                              sha3_problem (*run)(const void *, size_t)) {
  Board alone{};
  Board &board = board_ == nullptr ? alone : *board_;
  board.run = run;
  board.work = work;
  board.parts = parts;
  board.problem = nullptr;
  board.parts_taken = board.finished = 0;
  board.seats = seats_;
  for (; hired_count_ > 0; hired_count_--) {
    board.present++;
    if (napi_queue_async_work(env_, hired_[hired_count_ - 1]->job) == napi_ok) continue;
    board.present--;
    break;
  }
  board.Work();
  const size_t seated = seats_ - board.seats.exchange(0);
  while (board.finished < seated) GiveWay();
  return board.problem;
}

}  // namespace sha3
