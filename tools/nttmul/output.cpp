#include "output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <span>
#include <system_error>
#include <utility>

#include "runtime/host_state.hpp"

namespace nttmul::command {

// No signal may come between a name's creation and the handler's knowing of it.

OutputFile::OutputFile(const std::string& path) {
  const detail::SignalsHeld held;
  if (!replacement_.emplace(path).hidden_name().empty()) {
    removal_.emplace(replacement_->hidden_name());
  }
}

const std::filesystem::path& OutputFile::share() {
  const detail::SignalsHeld held;
  replacement_->link_hidden();
  removal_.emplace(replacement_->hidden_name());
  return replacement_->hidden_name();
}

Output::Output(const std::string& path) : name_(path == "-" ? "standard output" : path) {
  struct stat existing {};
  if (path == "-" || path == "/dev/stdout") {
    stream_ = dup(STDOUT_FILENO);
  } else if (stat(path.c_str(), &existing) == 0 && !S_ISREG(existing.st_mode)) {
    stream_ = open(path.c_str(), O_WRONLY);
  } else {
    file_.emplace(path);
  }
  if (!file_ && stream_ < 0) {
    fail();
  }
}

Output::~Output() {
  if (stream_ >= 0) {
    close(stream_);
  }
}

void Output::append(std::string_view bytes) {
  if (file_) {
    file_->file().write(appended_, std::as_bytes(std::span(bytes)));
    appended_ += bytes.size();
    return;
  }
  while (!bytes.empty()) {
    const ssize_t written = write(stream_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void Output::commit() {
  if (file_) {
    if (appended_ != 0) {
      file_->file().resize(appended_);
    }
    file_->commit();
  } else if (close(std::exchange(stream_, -1)) != 0) {
    fail();
  }
}

void Output::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot write " + name_);
}

}  // namespace nttmul::command
