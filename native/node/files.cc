// Reads many small files in one job. Through node:fs each would take four trips to the pool, which
// cost several times as much as hashing it.
//
// The calls are libuv's, and on Windows the caller puts each path in the form that node:fs gives
// them, so a path means just what it does there. Whatever is not plain sailing is left to
// JavaScript, which knows how to wait and what error to give.
#include <uv.h>

#include "node/exports.h"
#include "node/operation.h"

// Looked up, not linked, since some hosts of Node-API have no libuv.
#ifdef _WIN32
#define FROM_HOST(name)              \
  reinterpret_cast<decltype(&name)>( \
      reinterpret_cast<void *>(GetProcAddress(GetModuleHandleW(nullptr), #name)))
#else
#pragma weak uv_fs_stat
#pragma weak uv_fs_fstat
#pragma weak uv_fs_open
#pragma weak uv_fs_read
#pragma weak uv_fs_close
#pragma weak uv_fs_req_cleanup
#define FROM_HOST(name) &name
#endif

namespace sha3 {
namespace {

// There are no two versions to mix in so short a read. lib/node/file-reader.ts has the same limit.
constexpr int kLongestReadAtOnce = 32 << 10;

class FileSystem {
 public:
  bool exists() const { return stat_ && fstat_ && open_ && read_ && close_ && clean_up_; }

  // False for anything but a regular file. Merely opening a FIFO would disturb its writer.
  bool Inspect(const char *path, uv_stat_t *stats) {
    return Done(stat_(nullptr, &request_, path, nullptr), stats) &&
           (stats->st_mode & S_IFMT) == S_IFREG;
  }

  // Asks for a byte more than the size: a short read that stops at the size has met the end. It
  // names the position too, which fails instead of using up the bytes of anything like a pipe.
  bool ReadWhole(const char *path, const uv_stat_t &before, uint8_t *target) {
    const int file =
        Done(open_(nullptr, &request_, path, UV_FS_O_RDONLY | UV_FS_O_NONBLOCK, 0, nullptr));
    if (file < 0) return false;
    uv_buf_t buffer;
    buffer.base = reinterpret_cast<char *>(target);
    buffer.len = static_cast<unsigned>(before.st_size + 1);
    const int count = Done(read_(nullptr, &request_, file, &buffer, 1, 0, nullptr));
    const bool is_whole = count == static_cast<int>(before.st_size) &&
                          (count <= kLongestReadAtOnce || IsUnchanged(file, before));
    Done(close_(nullptr, &request_, file, nullptr));
    return is_whole;
  }

 private:
  bool IsUnchanged(int file, const uv_stat_t &before) {
    uv_stat_t now;
    return Done(fstat_(nullptr, &request_, file, nullptr), &now) && now.st_size == before.st_size &&
           now.st_mtim.tv_sec == before.st_mtim.tv_sec &&
           now.st_mtim.tv_nsec == before.st_mtim.tv_nsec;
  }

  int Done(int result) {
    clean_up_(&request_);
    return result;
  }

  bool Done(int result, uv_stat_t *stats) {
    if (result == 0) *stats = request_.statbuf;
    return Done(result) == 0;
  }

  decltype(&uv_fs_stat) stat_ = FROM_HOST(uv_fs_stat);
  decltype(&uv_fs_fstat) fstat_ = FROM_HOST(uv_fs_fstat);
  decltype(&uv_fs_open) open_ = FROM_HOST(uv_fs_open);
  decltype(&uv_fs_read) read_ = FROM_HOST(uv_fs_read);
  decltype(&uv_fs_close) close_ = FROM_HOST(uv_fs_close);
  decltype(&uv_fs_req_cleanup) clean_up_ = FROM_HOST(uv_fs_req_cleanup);
  uv_fs_t request_;
};

class ReadFiles {
 public:
  explicit ReadFiles(Arguments &a)
      : paths_(a.View(a[0], Access::kReadWrite)),
        contents_(a.View(a[1], Access::kOverwrite)),
        ends_(a.Doubles(a[2], Access::kReadWrite)),
        unread_(a.Doubles(a[3], Access::kReadWrite)),
        largest_(a.Size(a[4], INT32_MAX - 1)) {}

  sha3_problem Run(const backend *) {
    FileSystem files;
    const char *path = reinterpret_cast<const char *>(paths_.data), *last = path + paths_.length;
    if (path != last && last[-1] != '\0') return "a path has no end";
    if (unread_.length != ends_.length) return "expected a size for each end";
    size_t end = 0;
    for (size_t at = 0; at < ends_.length && path != last; at += sizeof(double)) {
      uv_stat_t stats;
      const bool is_regular = files.exists() && *path != '\0' && files.Inspect(path, &stats);
      const uint64_t size = is_regular ? stats.st_size : 0;
      const bool is_small = is_regular && size <= largest_;
      if (is_small && size >= contents_.length - end) break;
      if (is_small && files.ReadWhole(path, stats, contents_.data + end)) {
        end += size;
      } else {
        Store(size, unread_.data + at);
      }
      Store(end, ends_.data + at);
      path += strlen(path) + 1;
    }
    return nullptr;
  }

 private:
  static void Store(uint64_t value, uint8_t *target) {
    const double number = static_cast<double>(value);
    memcpy(target, &number, sizeof number);
  }

  Bytes paths_;  // taken as writable, which gets a private copy even of shared memory
  Bytes contents_, ends_, unread_;
  size_t largest_;
};

}  // namespace

void ExportFiles(Napi::Object target) {
  Export<Job<ReadFiles>::Start>(target, "readFilesAsync", nullptr);
}

}  // namespace sha3
