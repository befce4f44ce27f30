// Where a result goes.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "signals.hpp"
#include "staged/disk/replacement.hpp"

namespace nttmul::command {

/// A file that is replaced whole or not at all. If it has a hidden name meanwhile, an error or a
/// fatal signal removes that. One may exist at a time.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);

  detail::File& file() { return replacement_->file(); }

  /// A name by which other processes can write it.
  const std::filesystem::path& share();

  void commit() { replacement_->commit(); }

 private:
  std::optional<RemovedOnSignal> removal_;
  std::optional<detail::Replacement> replacement_;
};

/// Standard output, a device or pipe, or such a file.
class Output {
 public:
  /// The path "-" is standard output. Opens now, so that a bad path fails before the work.
  explicit Output(const std::string& path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  /// The new file, to be written instead of `append`; or null if this is a stream.
  detail::File* file() { return file_ ? &file_->file() : nullptr; }

  void append(std::string_view bytes);

  /// Call it once, at the end. A file that was appended to ends there.
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string name_;
  int stream_ = -1;
  std::optional<OutputFile> file_;
  std::size_t appended_ = 0;
};

}  // namespace nttmul::command
