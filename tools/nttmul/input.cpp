#include "input.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <stdexcept>
#include <system_error>

#include "plan/tuning.hpp"

namespace nttmul::command {

namespace {

[[noreturn]] void fail(const std::string& name) {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot read " + name);
}

detail::File open_input(const std::string& path) {
  if (path.empty()) {
    throw std::runtime_error("@ needs a file name after it, or - for standard input");
  }
  const std::string name = path == "-" ? "standard input" : path;
  const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY);
  if (descriptor < 0) {
    fail(name);
  }
  return {descriptor, name};
}

}  // namespace

std::size_t file_bytes(const std::string& argument) {
  if (!argument.starts_with('@') || argument == "@-") {
    return 0;
  }
  std::error_code unknown;
  const std::size_t size = std::filesystem::file_size(argument.substr(1), unknown);
  return unknown ? 0 : size;
}

Input::Input(const std::string& path) : file_(open_input(path)), opened_(file_.status()) {}

std::optional<std::size_t> Input::size() const {
  return S_ISREG(opened_.st_mode) ? std::optional<std::size_t>(opened_.st_size) : std::nullopt;
}

std::size_t Input::read(std::span<char> bytes) {
  std::size_t done = 0;
  while (done < bytes.size() && !ended_) {
    const ssize_t count = ::read(file_.descriptor(), &bytes[done], bytes.size() - done);
    if (count >= 0) {
      done += static_cast<std::size_t>(count);
      ended_ = count == 0;
    } else if (errno != EINTR) {
      fail(name());
    }
  }
  return done;
}

std::size_t Input::read_once(std::span<char> bytes) {
  const std::size_t done = read(bytes);
  if (size()) {
    file_.require_as(opened_);
  }
  cached_bytes_ += done;
  if (cached_bytes_ >= detail::max_cached_bytes) {
    cached_bytes_ = 0;
#ifdef POSIX_FADV_DONTNEED
    posix_fadvise(file_.descriptor(), 0, lseek(file_.descriptor(), 0, SEEK_CUR),
                  POSIX_FADV_DONTNEED);
#endif
  }
  return done;
}

}  // namespace nttmul::command
