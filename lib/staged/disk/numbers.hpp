// The operands and the result of a product as files of raw limbs. What passes to or from them is
// added to their checksums.
#pragma once

#include <bit>

#include "staged/checksum.hpp"
#include "staged/disk/file.hpp"

namespace nttmul::detail {

static_assert(std::endian::native == std::endian::little, "a file's bytes are taken as limbs");

/// Of a file's first `size`, without the zeros that they end in.
std::size_t significant_bytes(File& file, std::size_t size);

/// Of any length in bytes. For its checksum to be right, each limb must be read once.
class OperandFile {
 public:
  OperandFile(File& file, const Checksum::Pair& moduli);

  [[nodiscard]] File& file() const { return file_; }

  /// Without high zeros.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  [[nodiscard]] std::size_t limbs() const { return ceil_div(bytes_, sizeof(Word)); }

  [[nodiscard]] bool is_same_file(const OperandFile& other) const;

  /// Limbs past the end are zero.
  void read(std::size_t offset, Limbs limbs);

  /// Throws if the file has been written since it was opened.
  void require_unchanged() const;

  [[nodiscard]] const Checksum& checksum() const { return checksum_; }

 private:
  File& file_;
  struct stat opened_;
  std::size_t bytes_;
  Checksum checksum_;
};

/// Each of its limbs must be written once, before anything is added to it.
class ResultFile {
 public:
  ResultFile(File& file, std::size_t limbs, const Checksum::Pair& moduli)
      : file_(file), limbs_(limbs), checksum_(moduli) {}

  [[nodiscard]] File& file() const { return file_; }
  [[nodiscard]] std::size_t limbs() const { return limbs_; }

  /// These drop what lies past its end.
  void write(std::size_t offset, ConstLimbs limbs);
  void fill(Range range, Word value, Limbs buffer);

  /// Adds x to a range of limbs, which is no shorter unless it ends the file. Returns the carry.
  Word add(Range range, ConstLimbs x, Limbs buffer);

  /// Verifies that it is a * b, and cuts off its high zeros.
  void finish(const OperandFile& a, const OperandFile& b);

 private:
  File& file_;
  std::size_t limbs_;
  Checksum checksum_;
};

}  // namespace nttmul::detail
