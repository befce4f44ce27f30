// Memory for direct I/O. A fork during a transfer to or from private pages may corrupt the data of
// either process, unless the child does not get those pages: see open(2).
#pragma once

#include <sys/mman.h>

#include <cstddef>

namespace nttmul::detail {

/// While it lives, the child of a fork has nothing mapped in a range that starts on a page.
class Unforked {
 public:
  Unforked(void* data, std::size_t bytes)
      : data_(data), bytes_(bytes), holds_(madvise(data, bytes, MADV_DONTFORK) == 0) {}
  Unforked(const Unforked&) = delete;
  Unforked& operator=(const Unforked&) = delete;
  ~Unforked() { madvise(data_, bytes_, MADV_DOFORK); }

  /// False if the system refused. The memory is then not for direct I/O.
  [[nodiscard]] bool holds() const { return holds_; }

 private:
  void* data_;
  std::size_t bytes_;
  bool holds_;
};

}  // namespace nttmul::detail
