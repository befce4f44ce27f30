#include "input.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>

#include "plan/tuning.hpp"

namespace nttmul::command {

Input::Input(const std::string& path) : name_(path == "-" ? "standard input" : path) {
  if (path.empty()) {
    throw std::runtime_error("@ needs a file name after it, or - for standard input");
  }
  descriptor_ = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY);
  if (descriptor_ < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot read " + name_);
  }
}

Input::~Input() { close(descriptor_); }

std::optional<std::size_t> Input::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) {
    return std::nullopt;
  }
  return status.st_size;
}

std::size_t Input::read(std::span<char> bytes) {
  std::size_t done = 0;
  while (done < bytes.size() && !ended_) {
    const ssize_t count = ::read(descriptor_, &bytes[done], bytes.size() - done);
    if (count >= 0) {
      done += static_cast<std::size_t>(count);
      ended_ = count == 0;
    } else if (errno != EINTR) {
      throw std::system_error(errno, std::generic_category(), "cannot read " + name_);
    }
  }
  return done;
}

std::size_t Input::read_once(std::span<char> bytes) {
  const std::size_t done = read(bytes);
  cached_bytes_ += done;
  if (cached_bytes_ >= detail::max_cached_bytes) {
    cached_bytes_ = 0;
#ifdef POSIX_FADV_DONTNEED
    posix_fadvise(descriptor_, 0, lseek(descriptor_, 0, SEEK_CUR), POSIX_FADV_DONTNEED);
#endif
  }
  return done;
}

}  // namespace nttmul::command
