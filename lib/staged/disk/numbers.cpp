#include "staged/disk/numbers.hpp"

#include <algorithm>
#include <vector>

#include "multiply/limbs.hpp"
#include "plan/scratch.hpp"

namespace nttmul::detail {

std::size_t significant_bytes(File& file) {
  std::size_t size = file.size();
  std::vector<std::byte> buffer(16 * page_bytes);
  for (std::size_t most = page_bytes; size != 0; most = buffer.size()) {
    const std::size_t first = size - std::min(size, most);
    file.read(first, std::span(buffer).first(size - first));
    for (; size != first; --size) {
      if (buffer[size - first - 1] != std::byte{0}) return size;
    }
  }
  return 0;
}

OperandFile::OperandFile(File& file, const Checksum::Pair& moduli)
    : file_(file), opened_(file.status()), bytes_(significant_bytes(file)), checksum_(moduli) {
  if (opened_.st_size == 0) {
    throw Error(NTTMUL_ERROR_ARGUMENT, file.name() + ": there is no number: it is empty");
  }
}

bool OperandFile::is_same_file(const OperandFile& other) const {
  return opened_.st_dev == other.opened_.st_dev && opened_.st_ino == other.opened_.st_ino;
}

void OperandFile::read(std::size_t offset, Limbs limbs) {
  const auto bytes = std::as_writable_bytes(limbs);
  const std::size_t first = std::min(offset * sizeof(Word), bytes_);
  const std::size_t present = std::min(bytes.size(), bytes_ - first);
  file_.read(first, bytes.first(present));
  std::ranges::fill(bytes.subspan(present), std::byte{0});
  checksum_.add(offset, limbs);
}

void ResultFile::write(std::size_t offset, ConstLimbs limbs, std::size_t provisional) {
  if (offset >= limbs_) return;
  limbs = limbs.first(std::min(limbs.size(), limbs_ - offset));
  file_.write(offset * sizeof(Word), std::as_bytes(limbs));

  limbs = limbs.subspan(std::min(provisional, limbs.size()));
  written_limbs_ += limbs.size();
  const ConstLimbs final = trimmed(limbs);
  if (final.empty()) return;
  checksum_.add(offset + provisional, final);
  const std::size_t end = (offset + provisional) * sizeof(Word) + ceil_div(bit_length(final), 8);
  std::size_t known = significant_bytes_;
  while (known < end && !significant_bytes_.compare_exchange_weak(known, end)) continue;
}

void ResultFile::fill(Range range, Word value, Limbs buffer) {
  buffer = buffer.first(std::min(buffer.size(), range.size()));
  std::ranges::fill(buffer, value);
  for (; range.begin < range.end; range.begin += buffer.size()) {
    write(range.begin, buffer.first(std::min(buffer.size(), range.size())));
  }
}

void ResultFile::finish(const OperandFile& a, const OperandFile& b) {
  a.require_unchanged();
  b.require_unchanged();
  checksum_.require_product(a.checksum(), b.checksum());
  // The residues cannot show zeros that are written twice, or not at all.
  if (written_limbs_ != limbs_) {
    throw Error(NTTMUL_ERROR_VERIFICATION,
                "verification failed: " + std::to_string(written_limbs_) +
                    " limbs were written for a product of " + std::to_string(limbs_));
  }
  file_.resize(significant_bytes_);
}

}  // namespace nttmul::detail
