#include "streams.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <iostream>
#include <optional>
#include <sstream>
#include <system_error>

#include "staged/disk/links.hpp"

namespace nttmul::command {
namespace {

/// call(), again after a signal and whenever a non-blocking descriptor becomes ready.
template <class Call>
ssize_t when_ready(int descriptor, short event, const Call& call) {
  for (;;) {
    const ssize_t count = call();
    if (count >= 0 || (errno != EINTR && errno != EAGAIN)) {
      return count;
    }
    if (errno == EAGAIN) {
      pollfd waiting{descriptor, event, 0};
      // On a blocking descriptor, it means that a timeout has passed.
      if ((fcntl(descriptor, F_GETFL) & O_NONBLOCK) == 0 ||
          (poll(&waiting, 1, -1) < 0 && errno != EINTR)) {
        return -1;
      }
    }
  }
}

/// Holds text until it is flushed.
class DescriptorBuffer final : public std::stringbuf {
 public:
  explicit DescriptorBuffer(int descriptor) : descriptor_(descriptor) {}

  [[nodiscard]] int cause() const { return cause_; }

 private:
  int sync() override {
    if (cause_ == 0) {
      cause_ = write_all(descriptor_, view());
    }
    str({});
    return cause_ == 0 ? 0 : -1;
  }

  int descriptor_;
  int cause_ = 0;
};

// Never destroyed, as the streams are flushed once more when the program ends.
DescriptorBuffer* standard_output = nullptr;

/// What the command has opened itself is closed on exec, so nothing inherited is.
bool is_inherited(int descriptor) {
  const int flags = fcntl(descriptor, F_GETFD);
  return flags >= 0 && (flags & FD_CLOEXEC) == 0;
}

}  // namespace

int duplicate(int descriptor) {
  if (!is_inherited(descriptor)) {
    errno = EBADF;
    return -1;
  }
  return fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

void require_inherited(const std::string& path) {
  const std::optional<int> number = detail::follow_links(path).own_descriptor;
  if (number && !is_inherited(*number)) {
    throw_stream_error("read", path, EBADF);
  }
}

ssize_t read_some(int descriptor, std::span<char> bytes) {
  return when_ready(descriptor, POLLIN,
                    [&] { return read(descriptor, bytes.data(), bytes.size()); });
}

int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = when_ready(descriptor, POLLOUT,
                                     [&] { return write(descriptor, bytes.data(), bytes.size()); });
    if (count <= 0) {
      return count == 0 ? ENOSPC : errno;
    }
    bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return 0;
}

void throw_stream_error(const char* verb, const std::string& name, int cause) {
  throw std::system_error(cause, std::generic_category(),
                          std::string("cannot ") + verb + ' ' + name);
}

void use_patient_streams() {
  standard_output = new DescriptorBuffer(STDOUT_FILENO);
  std::cout.rdbuf(standard_output);
  std::cerr.rdbuf(new DescriptorBuffer(STDERR_FILENO));
  std::cerr.tie(nullptr);  // the thread that shows progress must not touch the other buffer
}

void flush_standard_output() {
  if (!std::cout.flush()) {
    throw_stream_error("write", "standard output", standard_output->cause());
  }
}

}  // namespace nttmul::command
