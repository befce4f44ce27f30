#include "checked_file.hpp"

#include <algorithm>

namespace nttmul::command {

void CheckedFile::write(std::size_t offset, std::span<const std::byte> bytes) {
  add(written_, offset, bytes);
  file_.write(offset, bytes);
}

void CheckedFile::read(std::size_t offset, std::span<std::byte> bytes) {
  file_.read(offset, bytes);
  add(read_, offset, bytes);
}

void CheckedFile::require_intact() const {
  if (read_.residues() != written_.residues()) {
    throw Error(NTTMUL_ERROR_VERIFICATION,
                "verification failed: " + file_.name() + " was corrupted");
  }
}

void CheckedFile::add(detail::Checksum& sum, std::size_t offset, std::span<const std::byte> bytes) {
  constexpr std::size_t limb = sizeof(detail::Word);
  limbs_.assign(detail::ceil_div(offset % limb + bytes.size(), limb), 0);
  std::ranges::copy(bytes,
                    std::as_writable_bytes(std::span(limbs_)).subspan(offset % limb).begin());
  sum.add(offset / limb, limbs_);
}

}  // namespace nttmul::command
