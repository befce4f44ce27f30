#include "read_back.hpp"

#include <span>
#include <vector>

namespace nttmul::command {

void read_back(detail::File& file, detail::Range bytes, const detail::Checksum& written) {
  file.forget_cache();
  detail::Checksum found(written.moduli());
  std::vector<std::byte> buffer(detail::File::part_bytes);
  file.read_in_parts(bytes.begin, bytes.end, buffer,
                     [&](std::size_t at, std::span<std::byte> part) { found.add_bytes(at, part); });
  if (found.residues() != written.residues()) {
    file.throw_corrupted();
  }
}

}  // namespace nttmul::command
