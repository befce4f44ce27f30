// Where a result goes.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "signals.hpp"
#include "staged/checksum.hpp"
#include "staged/disk/replacement.hpp"

namespace nttmul::command {

/// TMPDIR, or else /tmp.
std::filesystem::path temporary_directory();

/// A file that is replaced whole or not at all. If it has a hidden name meanwhile, an error or a
/// fatal signal removes that. One may exist at a time.
class OutputFile {
 public:
  /// As detail::Replacement.
  explicit OutputFile(const std::string& path,
                      const std::filesystem::path& spare_directory = temporary_directory());

  detail::File& file() { return replacement_->file(); }

  /// A name by which other processes can write it.
  const std::filesystem::path& share();

  void commit() { replacement_->commit(); }

 private:
  std::optional<RemovedOnSignal> removal_;
  std::optional<detail::Replacement> replacement_;
};

/// Such a file; or a stream, which is written where it stands: a descriptor, a device or a pipe.
class Output {
 public:
  /// The path "-" is standard output. Opens now, so that a bad path fails before the work.
  explicit Output(const std::string& path,
                  const std::filesystem::path& spare_directory = temporary_directory());
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  /// Makes `commit` read a file back first, and check it by these primes. Call it before writing.
  void verify(const detail::Checksum::Pair& moduli);

  void append(std::string_view bytes);

  /// The new file, or null if this is a stream. Whoever writes it instead of `append` then tells
  /// the residues of its bytes.
  detail::File* file() { return file_ ? &file_->file() : nullptr; }
  void was_written(const detail::Checksum::Pair& residues);

  /// Call it once, at the end. A file that was appended to ends there.
  void commit();

 private:
  std::string name_;
  int stream_ = -1;
  std::optional<OutputFile> file_;
  std::size_t appended_ = 0;
  std::optional<detail::Checksum> written_;  // if it is verified
};

}  // namespace nttmul::command
