// Memory for a job on another thread. JavaScript can transfer, shrink or free an ArrayBuffer at any
// time and Node-API cannot pin one, so a job works on copies. Only a SharedArrayBuffer, which can
// do none of those things while it is referenced, is used in place.
#ifndef SHA3_NODE_LOANS_H
#define SHA3_NODE_LOANS_H

#include <napi.h>

#include <cstddef>
#include <cstdint>

#include "api.h"

namespace sha3 {

// What an empty view points at, so that no C function is given a null pointer.
alignas(8) inline uint8_t no_bytes[8];

struct Bytes {
  uint8_t *data = no_bytes;
  size_t length = 0;
  operator sha3_span() const { return {data, length}; }
};

enum class Access {
  kRead,
  kReadSecret,  // a copy is wiped afterwards, like every copy that is written to
  kWrite,       // the job must fill all of it
  kReadWrite,
  kOverwrite,  // as kReadWrite, but shared memory is written in place
};

struct Block;

class Loans {
 public:
  explicit Loans(napi_env env) : env_(env) {}
  Loans(const Loans &) = delete;
  Loans &operator=(const Loans &) = delete;
  ~Loans();

  // Points `bytes`, the memory of `view`, at memory that the job can rely on.
  bool Borrow(napi_value view, Access access, Bytes *bytes);

  // Copies the results to their views. Changes nothing and returns false if one has changed size.
  bool Deliver();

 private:
  struct Loan {
    napi_ref view;
    Block *copy;
    size_t length;
    Access access;
    void *destination;
    // Whether it is a copy whose content has to go back to its view.
    bool is_owed() const { return copy != nullptr && view != nullptr; }
  };
  static constexpr size_t kMostLoans = 40;

  bool IsShared(napi_value view) const;
  bool FindDestination(Loan *loan) const;

  napi_env env_;
  Loan loans_[kMostLoans];
  size_t count_ = 0;
};

}  // namespace sha3

#endif
