#include "node/loans.h"

#include <atomic>
#include <cstdlib>

#include "platform.h"

namespace sha3 {

// The header of an allocation; `capacity` bytes follow it.
struct alignas(16) Block {
  size_t capacity;
  uint8_t *bytes() { return reinterpret_cast<uint8_t *>(this + 1); }
};

namespace {

// Large blocks are reused, because the page faults of a fresh one cost more than hashing it.
class SpareBlocks {
 public:
  ~SpareBlocks() {
    for (auto &slot : slots_) std::free(slot.exchange(nullptr));
  }

  Block *Take(size_t length) {
    if (length >= kLeastPooled && length <= kPooled) {
      for (auto &slot : slots_) {
        if (Block *block = slot.exchange(nullptr)) return block;
      }
      length = kPooled;
    }
    auto *block = static_cast<Block *>(std::malloc(sizeof(Block) + length));
    if (block != nullptr) block->capacity = length;
    return block;
  }

  void Give(Block *block) {
    if (block->capacity == kPooled) {
      for (auto &slot : slots_) {
        Block *empty = nullptr;
        if (slot.compare_exchange_strong(empty, block)) return;
      }
    }
    std::free(block);
  }

 private:
  static constexpr size_t kLeastPooled = 64 << 10, kPooled = 2 << 20;
  std::atomic<Block *> slots_[16] = {};
};

SpareBlocks spares;

bool IsWritten(Access access) { return access != Access::kRead && access != Access::kReadSecret; }

}  // namespace

Loans::~Loans() {
  for (size_t i = 0; i < count_; i++) {
    const Loan &loan = loans_[i];
    if (loan.view != nullptr) napi_delete_reference(env_, loan.view);
    if (loan.copy == nullptr) continue;
    if (loan.access != Access::kRead) wipe(loan.copy->bytes(), loan.length);
    spares.Give(loan.copy);
  }
}

// A runtime that calls a SharedArrayBuffer an ArrayBuffer merely gets a copy.
bool Loans::IsShared(napi_value view) const {
  napi_value buffer;
  bool is_plain = true;
  return napi_get_typedarray_info(env_, view, nullptr, nullptr, nullptr, &buffer, nullptr) ==
             napi_ok &&
         napi_is_arraybuffer(env_, buffer, &is_plain) == napi_ok && !is_plain;
}

bool Loans::Borrow(napi_value view, Access access, Bytes *bytes) {
  if (count_ == kMostLoans) return false;
  Loan &loan = loans_[count_++] = {nullptr, nullptr, bytes->length, access, nullptr};
  const bool in_place = (!IsWritten(access) || access == Access::kOverwrite) && IsShared(view);
  if (!in_place) {
    loan.copy = spares.Take(bytes->length);
    if (loan.copy == nullptr) return false;
    if (access != Access::kWrite) memcpy(loan.copy->bytes(), bytes->data, bytes->length);
    bytes->data = loan.copy->bytes();
  }
  const bool needs_view = in_place || IsWritten(access);
  return !needs_view || napi_create_reference(env_, view, 1, &loan.view) == napi_ok;
}

bool Loans::FindDestination(Loan *loan) const {
  napi_value view;
  napi_typedarray_type type = napi_uint8_array;
  size_t length;
  return napi_get_reference_value(env_, loan->view, &view) == napi_ok &&
         napi_get_typedarray_info(env_, view, &type, &length, &loan->destination, nullptr,
                                  nullptr) == napi_ok &&
         length * (type == napi_float64_array ? 8 : 1) == loan->length;
}

bool Loans::Deliver() {
  for (size_t i = 0; i < count_; i++) {
    if (loans_[i].is_owed() && !FindDestination(&loans_[i])) return false;
  }
  for (size_t i = 0; i < count_; i++) {
    const Loan &loan = loans_[i];
    if (loan.is_owed()) memcpy(loan.destination, loan.copy->bytes(), loan.length);
  }
  return true;
}

}  // namespace sha3
