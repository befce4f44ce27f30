#include "output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <span>
#include <utility>

#include "read_back.hpp"
#include "runtime/host_state.hpp"
#include "streams.hpp"

namespace nttmul::command {
namespace {

/// A descriptor for the stream that a path names, or -1 with errno set; nothing for a file.
std::optional<int> open_stream(const std::string& path) {
  const detail::Destination destination = detail::follow_links(path == "-" ? "/dev/fd/1" : path);
  if (destination.own_descriptor) {
    return duplicate(*destination.own_descriptor);
  }
  if (struct stat existing{}; stat(path.c_str(), &existing) == 0 && !S_ISREG(existing.st_mode)) {
    return detail::open_file(path, O_WRONLY);
  }
  if (destination.is_descriptor) {  // another process's, whose position cannot be shared
    return detail::open_file(path, O_WRONLY | O_APPEND);
  }
  return std::nullopt;
}

}  // namespace

std::filesystem::path temporary_directory() {
  const char* const setting = std::getenv("TMPDIR");
  return setting != nullptr && *setting != '\0' ? setting : "/tmp";
}

// No signal may come between a name's creation and the handler's knowing of it.

OutputFile::OutputFile(const std::string& path, const std::filesystem::path& spare_directory) {
  const detail::SignalsHeld held;
  if (!replacement_.emplace(path, spare_directory).hidden_name().empty()) {
    removal_.emplace(replacement_->hidden_name());
  }
}

const std::filesystem::path& OutputFile::share() {
  const detail::SignalsHeld held;
  replacement_->link_hidden();
  removal_.emplace(replacement_->hidden_name());
  return replacement_->hidden_name();
}

Output::Output(const std::string& path, const std::filesystem::path& spare_directory)
    : name_(path == "-" ? "standard output" : path) {
  const std::optional<int> stream = open_stream(path);
  if (!stream) {
    file_.emplace(path, spare_directory);
    return;
  }
  if (*stream < 0) {
    throw_stream_error("write", name_, errno);
  }
  if ((fcntl(*stream, F_GETFL) & O_ACCMODE) == O_RDONLY) {
    close(*stream);
    throw_stream_error("write", name_, EBADF);
  }
  stream_ = *stream;
}

Output::~Output() {
  if (stream_ >= 0) {
    close(stream_);
  }
}

void Output::verify(const detail::Checksum::Pair& moduli) {
  if (file_) {
    written_.emplace(moduli);
  }
}

void Output::append(std::string_view bytes) {
  if (!file_) {
    if (const int cause = write_all(stream_, bytes)) {
      throw_stream_error("write", name_, cause);
    }
    return;
  }
  if (written_) {
    written_->add_bytes(appended_, std::as_bytes(std::span(bytes)));
  }
  file_->file().write(appended_, std::as_bytes(std::span(bytes)));
  appended_ += bytes.size();
}

void Output::was_written(const detail::Checksum::Pair& residues) {
  if (written_) {
    written_->add(residues);
  }
}

void Output::commit() {
  if (!file_) {
    if (close(std::exchange(stream_, -1)) != 0) {
      throw_stream_error("write", name_, errno);
    }
    return;
  }
  detail::File& file = file_->file();
  if (appended_ != 0) {
    file.resize(appended_);
  }
  if (written_) {
    file.sync();
    read_back(file, {0, file.size()}, *written_);
  }
  file_->commit();
}

}  // namespace nttmul::command
