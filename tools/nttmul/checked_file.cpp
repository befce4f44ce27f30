#include "checked_file.hpp"

namespace nttmul::command {

void CheckedFile::write(std::size_t offset, std::span<const std::byte> bytes) {
  written_.add_bytes(offset, bytes);
  file_.write(offset, bytes);
}

void CheckedFile::read(std::size_t offset, std::span<std::byte> bytes) {
  file_.read(offset, bytes);
  read_.add_bytes(offset, bytes);
}

void CheckedFile::require_intact() const {
  if (read_.residues() != written_.residues()) {
    file_.throw_corrupted();
  }
}

}  // namespace nttmul::command
