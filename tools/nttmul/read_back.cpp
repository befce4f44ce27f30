#include "read_back.hpp"

#include <algorithm>
#include <vector>

namespace nttmul::command {

void read_back(detail::File& file, detail::Range bytes, const detail::Checksum& written) {
  file.forget_cache();
  detail::Checksum found(written.moduli());
  std::vector<std::byte> buffer(detail::File::part_bytes);
  for (std::size_t at = bytes.begin; at < bytes.end; at += buffer.size()) {
    const auto part = std::span(buffer).first(std::min(buffer.size(), bytes.end - at));
    file.read(at, part);
    found.add_bytes(at, part);
  }
  if (found.residues() != written.residues()) {
    file.throw_corrupted();
  }
}

}  // namespace nttmul::command
