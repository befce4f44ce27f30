// The operands and the result of a product as files of raw limbs. What passes to or from them is
// added to their checksums.
#pragma once

#include <atomic>
#include <bit>

#include "staged/checksum.hpp"
#include "staged/disk/file.hpp"

namespace nttmul::detail {

static_assert(std::endian::native == std::endian::little, "a file's bytes are taken as limbs");

/// The length of a file without the zero bytes at its end.
std::size_t significant_bytes(File& file);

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
  void require_unchanged() const { file_.require_as(opened_); }

  [[nodiscard]] const Checksum& checksum() const { return checksum_; }

 private:
  File& file_;
  struct stat opened_;
  std::size_t bytes_;
  Checksum checksum_;
};

/// It is never read back. For its checksum to be right, each limb must be written once for good.
class ResultFile {
 public:
  ResultFile(File& file, std::size_t limbs, const Checksum::Pair& moduli)
      : file_(file), limbs_(limbs), checksum_(moduli) {}

  [[nodiscard]] File& file() const { return file_; }
  [[nodiscard]] std::size_t limbs() const { return limbs_; }

  [[nodiscard]] const Checksum& checksum() const { return checksum_; }

  /// These drop what lies past its end. The first `provisional` limbs are to be written again.
  void write(std::size_t offset, ConstLimbs limbs, std::size_t provisional = 0);
  void fill(Range range, Word value, Limbs buffer);

  /// Verifies that it is a * b, and cuts off its high zeros.
  void finish(const OperandFile& a, const OperandFile& b);

 private:
  File& file_;
  std::size_t limbs_;
  std::atomic<std::size_t> written_limbs_{0};  // for good
  std::atomic<std::size_t> significant_bytes_{0};
  Checksum checksum_;
};

}  // namespace nttmul::detail
