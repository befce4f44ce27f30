#include "staged/disk/numbers.hpp"

#include <algorithm>
#include <cstring>
#include <vector>

#include "multiply/limbs.hpp"
#include "plan/scratch.hpp"

namespace nttmul::detail {

std::size_t significant_bytes(File& file, std::size_t size) {
  file.bypass_cache(false);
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
    : file_(file),
      opened_(file.status()),
      bytes_(significant_bytes(file, static_cast<std::size_t>(opened_.st_size))),
      checksum_(moduli) {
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

void OperandFile::require_unchanged() const {
  const struct stat now = file_.status();
  if (now.st_size != opened_.st_size) {
    throw Error(NTTMUL_ERROR_IO, file_.name() +
                                     " changed while it was in use: its size went from " +
                                     std::to_string(opened_.st_size) + " to " +
                                     std::to_string(now.st_size) + " bytes");
  }
  if (now.st_mtim.tv_sec != opened_.st_mtim.tv_sec ||
      now.st_mtim.tv_nsec != opened_.st_mtim.tv_nsec) {
    throw Error(NTTMUL_ERROR_IO, file_.name() + " changed while it was in use: it was written to");
  }
}

void ResultFile::write(std::size_t offset, ConstLimbs limbs) {
  if (offset >= limbs_) return;
  limbs = limbs.first(std::min(limbs.size(), limbs_ - offset));
  checksum_.add(offset, limbs);
  file_.write(offset * sizeof(Word), std::as_bytes(limbs));
}

void ResultFile::fill(Range range, Word value, Limbs buffer) {
  buffer = buffer.first(std::min(buffer.size(), range.size()));
  std::ranges::fill(buffer, value);
  for (; range.begin < range.end; range.begin += buffer.size()) {
    write(range.begin, buffer.first(std::min(buffer.size(), range.size())));
  }
}

Word ResultFile::add(Range range, ConstLimbs x, Limbs buffer) {
  static constexpr Word one = 1;
  range.end = std::min(range.end, limbs_);
  // A carry seldom goes far, so the parts start short.
  for (std::size_t most = x.size(); range.begin < range.end; most *= 2) {
    if (trimmed(x).empty()) return 0;
    const Limbs part = buffer.first(std::min({most, buffer.size(), range.size()}));
    file_.read(range.begin * sizeof(Word), std::as_writable_bytes(part));
    checksum_.add(range.begin, part, true);
    x = {&one, detail::add(part, x.first(std::min(x.size(), part.size())))};
    write(range.begin, part);
    range.begin += part.size();
    most = part.size();
  }
  return x.empty() ? 0 : x[0];
}

void ResultFile::finish(const OperandFile& a, const OperandFile& b) {
  a.require_unchanged();
  b.require_unchanged();
  checksum_.require_product(a.checksum(), b.checksum());
  file_.resize(significant_bytes(file_, a.bytes() + b.bytes()));
}

}  // namespace nttmul::detail
