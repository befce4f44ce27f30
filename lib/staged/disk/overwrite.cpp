#include "staged/disk/overwrite.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cstring>
#include <exception>
#include <nttmul/nttmul.hpp>
#include <vector>

#include "runtime/host_state.hpp"

namespace nttmul::detail {
namespace {

/// It has all its memory from the start, so that the old bytes can always return.
class Copier {
 public:
  void copy(File& from, File& to, std::size_t size) {
    from.read_in_parts(0, size, buffer_,
                       [&](std::size_t at, std::span<std::byte> part) { to.write(at, part); });
  }

  void compare(File& original, File& copy, std::size_t size) {
    copy.forget_cache();
    original.read_in_parts(0, size, buffer_, [&](std::size_t at, std::span<std::byte> part) {
      copy.read(at, std::span(other_).first(part.size()));
      if (std::memcmp(part.data(), other_.data(), part.size()) != 0) copy.throw_corrupted();
    });
  }

 private:
  std::vector<std::byte> buffer_ = std::vector<std::byte>(File::part_bytes);
  std::vector<std::byte> other_ = buffer_;
};

[[noreturn]] void throw_damaged(const File& file, const std::exception& cause) {
  throw Error(NTTMUL_ERROR_IO, std::string(cause.what()) + "; " + file.name() +
                                   " was being written in place, and its old contents are lost");
}

}  // namespace

void overwrite(File& target, File& contents, File& spare) {
  const bool readable = (fcntl(target.descriptor(), F_GETFL) & O_ACCMODE) == O_RDWR;
  const std::size_t old_size = target.size();
  const std::size_t size = contents.size();
  const std::size_t saved = readable ? std::min(old_size, size) : 0;
  File::require_space({{spare, saved}, {target, size - std::min(old_size, size)}});
  Copier copier;
  copier.copy(target, spare, saved);

  const SignalsHeld held;
  try {
    copier.copy(contents, target, size);
    target.sync();
    if (readable) copier.compare(contents, target, size);
    target.resize(size);
  } catch (const std::exception& cause) {
    if (!readable && old_size != 0) throw_damaged(target, cause);
    try {
      target.resize(old_size);
      copier.copy(spare, target, saved);
      target.sync();
    } catch (const std::exception&) {
      throw_damaged(target, cause);
    }
    throw;
  }
  try {
    target.sync();  // for its length
  } catch (const std::exception& cause) {
    throw_damaged(target, cause);  // the old end is gone
  }
}

}  // namespace nttmul::detail
