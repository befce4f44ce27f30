// Numbers that are too large for memory, between their formats and files of raw bytes.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "checked_file.hpp"
#include "number.hpp"
#include "output.hpp"

namespace nttmul::command {

/// Where copies go, and the primes that check them.
struct Scratch {
  std::filesystem::path directory;
  CheckedFile::Residues moduli = detail::Checksum::random_primes();

  [[nodiscard]] std::unique_ptr<CheckedFile> file() const {
    return std::make_unique<CheckedFile>(directory, moduli);
  }
};

/// Its magnitude is in the user's own file, or in a copy.
struct NumberFile {
  std::optional<detail::File> original;
  std::unique_ptr<CheckedFile> copy;
  bool negative = false;

  detail::File& magnitude() { return copy ? copy->file() : original.value(); }
};

/// As read_operand. Anything but a regular file of raw bytes is copied. A file of decimal digits is
/// refused.
NumberFile open_operand(const std::string& argument, const std::string& name,
                        const Reading& reading, const Scratch& scratch);

/// Appends what format_number gives, for any format but decimal. The magnitude has no high zero
/// byte, unless that is its only one.
void append_number(Output& output, CheckedFile& magnitude, bool negative, Format format);

/// Why decimal cannot be used.
inline constexpr const char* decimal_needs_memory =
    "converting decimal digits needs the whole number in memory";

}  // namespace nttmul::command
