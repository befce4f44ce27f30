#include "runtime/mapping.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>

#include "plan/scratch.hpp"
#include "runtime/host_state.hpp"

namespace nttmul::detail {
namespace {

std::size_t whole_pages(std::size_t bytes) { return round_up(bytes, getpagesize()); }

}  // namespace

Mapping::Mapping(std::size_t bytes) {
  const ErrnoKept kept;
  const std::size_t size = whole_pages(bytes);
  const std::size_t slack = size < huge_page_bytes ? 0 : huge_page_bytes;
  void* const raw =
      mmap(nullptr, size + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (raw == MAP_FAILED) throw_no_memory(size);
  data_ = raw;
  bytes_ = size;
  if (slack == 0) return;

  std::size_t space = size + slack;
  std::align(huge_page_bytes, size, data_, space);
  if (data_ != raw) munmap(raw, size + slack - space);
  munmap(static_cast<char*>(data_) + size, space - size);
  madvise(data_, size, MADV_HUGEPAGE);
}

Mapping::~Mapping() {
  if (data_ != nullptr) munmap(data_, bytes_);
}

void Mapping::grow(std::size_t bytes, std::size_t kept) {
  if (bytes <= bytes_) return;
  const Uninterrupted scope;
  if (kept <= bytes_ / huge_page_bytes * huge_page_bytes && extend(whole_pages(bytes))) return;
  if (kept == 0) *this = Mapping();
  Mapping larger(bytes);
  if (kept != 0) std::memcpy(larger.data_, data_, kept);
  swap(larger);
}

bool Mapping::extend([[maybe_unused]] std::size_t bytes) {
#ifdef MREMAP_MAYMOVE
  const auto resize = [&](std::size_t size) {
    void* const moved = mremap(data_, bytes_, size, MREMAP_MAYMOVE);
    if (moved == MAP_FAILED) return false;
    data_ = moved;
    bytes_ = size;
    return true;
  };
  // Linux aligns a mapping of whole huge pages, from 6.7. Moved out of line, they would be split.
  return bytes_ >= huge_page_bytes && resize(bytes_ / huge_page_bytes * huge_page_bytes) &&
         resize(round_up(bytes, huge_page_bytes)) &&
         reinterpret_cast<std::uintptr_t>(data_) % huge_page_bytes == 0 && resize(bytes);
#else
  return false;
#endif
}

bool Mapping::offer_back(std::size_t begin, std::size_t end) const {
  begin = whole_pages(begin);
  if (begin >= end) return true;
  const ErrnoKept kept;
  char* const first = static_cast<char*>(data_) + begin;
  return madvise(first, end - begin, MADV_FREE) == 0 ||
         madvise(first, end - begin, MADV_DONTNEED) == 0;
}

NoMemory::NoMemory(std::size_t bytes) {
  static_cast<void>(std::snprintf(message_.data(), message_.size(),
                                  "out of memory: could not get %zu bytes", bytes));
}

void throw_no_memory(std::size_t bytes) { throw NoMemory(bytes); }

}  // namespace nttmul::detail
