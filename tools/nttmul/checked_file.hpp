// A scratch file that notices if what is read from it is not what was written.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>

#include "staged/checksum.hpp"
#include "staged/disk/file.hpp"

namespace nttmul::command {

/// Each byte is written once, and read once.
class CheckedFile {
 public:
  using Residues = detail::Checksum::Pair;

  CheckedFile(const std::filesystem::path& directory, const Residues& moduli)
      : file_(detail::File::scratch(directory)), written_(moduli), read_(moduli) {}

  void write(std::size_t offset, std::span<const std::byte> bytes);
  void read(std::size_t offset, std::span<std::byte> bytes);

  /// For those who write or read all of it themselves, and then tell its residues.
  detail::File& file() { return file_; }
  void was_written(const Residues& residues) { written_.add(residues); }
  void was_read(const Residues& residues) { read_.add(residues); }

  /// Once all has been read.
  void require_intact() const;

 private:
  detail::File file_;
  detail::Checksum written_;
  detail::Checksum read_;
};

}  // namespace nttmul::command
