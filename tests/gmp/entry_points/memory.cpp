#include "memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>

namespace {

struct Block {
  size_t bytes;
  size_t serial_number;
};

constexpr char guard[32] = "no write reaches these bytes";
std::map<const void*, Block> blocks;
size_t allocations = 0;
std::mutex mutex;  // an accelerator may call GMP from its own threads

}  // namespace

void require(bool condition, const char* violation) {
  if (condition) return;
  std::fflush(stdout);
  std::fprintf(stderr, "\nentry-points: %s\n", violation);
  std::abort();
}

void* allocate(size_t bytes) {
  const std::lock_guard lock(mutex);
  const int saved = errno;  // malloc may change it even when it succeeds
  char* start = new char[bytes + 2 * sizeof guard];
  char* block = start + sizeof guard;
  std::memcpy(start, guard, sizeof guard);
  std::memset(block, 0xa5, bytes);
  std::memcpy(block + bytes, guard, sizeof guard);
  blocks[block] = {bytes, ++allocations};
  errno = saved;
  return block;
}

void* reallocate(void* block, size_t old_bytes, size_t bytes) {
  void* moved = std::memcpy(allocate(bytes), block, std::min(old_bytes, bytes));
  release(block, old_bytes);
  return moved;
}

void release(void* block, size_t bytes) {
  const std::lock_guard lock(mutex);
  const auto entry = blocks.extract(block);
  require(!entry.empty(), "an unknown block was freed");
  require(entry.mapped().bytes == bytes, "a block was freed with the wrong size");
  char* start = static_cast<char*>(block) - sizeof guard;
  require(std::memcmp(start, guard, sizeof guard) == 0, "a write went before a block");
  require(std::memcmp(start + sizeof guard + bytes, guard, sizeof guard) == 0,
          "a write went past a block");
  std::memset(block, 0x5a, bytes);
  delete[] start;
}

size_t serial_number(const void* block) {
  return blocks.contains(block) ? blocks[block].serial_number : 0;
}

size_t live_blocks() { return blocks.size(); }

ReadOnly::ReadOnly(const void* source, size_t bytes) {
  const size_t page = sysconf(_SC_PAGESIZE);
  const size_t readable = (bytes / page + 1) * page;
  length_ = readable + page;
  pages_ = mmap(nullptr, length_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  require(pages_ != MAP_FAILED && mprotect(pages_, readable, PROT_READ | PROT_WRITE) == 0,
          "no pages for an operand");
  data_ = std::memcpy(static_cast<char*>(pages_) + readable - bytes, source, bytes);
  mprotect(pages_, readable, PROT_READ);
}

ReadOnly::~ReadOnly() { munmap(pages_, length_); }
