#include "input.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <stdexcept>
#include <system_error>

#include "plan/tuning.hpp"
#include "streams.hpp"

namespace nttmul::command {

namespace {

detail::File open_input(const std::string& path) {
  if (path.empty()) {
    throw std::runtime_error("@ needs a file name after it, or - for standard input");
  }
  require_inherited(path);
  const std::string name = path == "-" ? "standard input" : path;
  const int descriptor = path == "-" ? duplicate(STDIN_FILENO) : detail::open_file(path, O_RDONLY);
  if (descriptor < 0) {
    throw_stream_error("read", name, errno);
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
    const ssize_t count = read_some(file_.descriptor(), bytes.subspan(done));
    if (count < 0) {
      throw_stream_error("read", name(), errno);
    }
    done += static_cast<std::size_t>(count);
    ended_ = count == 0;
  }
  if (size()) {
    require_whole();
  }
  return done;
}

void Input::require_whole() const {
  file_.require_as(opened_);
  // The files of /sys have no blocks, and are shorter than they say.
  if (!ended_ || opened_.st_blocks == 0) {
    return;
  }
  if (const off_t end = lseek(file_.descriptor(), 0, SEEK_CUR); end >= 0 && end < opened_.st_size) {
    file_.throw_ends_before(opened_.st_size);
  }
}

std::size_t Input::read_once(std::span<char> bytes) {
  const std::size_t done = read(bytes);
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
