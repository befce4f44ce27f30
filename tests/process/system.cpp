#include "process/system.hpp"

#include <gmp.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <new>

extern "C" {
void* __real_malloc(std::size_t bytes);
void* __real_mmap64(void* address, std::size_t bytes, int protection, int flags, int file,
                    off_t offset);
void* __real_mremap(void* address, std::size_t bytes, std::size_t new_bytes, int flags);
int __real_munmap(void* address, std::size_t bytes);
int __real_pthread_create(pthread_t* thread, const pthread_attr_t* attributes,
                          void* (*start)(void*), void* argument);
int __real_pthread_join(pthread_t thread, void** result);
pid_t __real_getpid();
int __real_open64(const char* path, int flags, mode_t mode);
}

namespace nttmul::test {
namespace {

std::atomic<long> requests = 0;
std::atomic<long> refused_from = 0;
std::atomic<long> refused_until = 0;
std::atomic<bool> any_refused = false;

std::atomic<long> blocks = 0;
std::atomic<long> mapped_pages = 0;
std::atomic<long> gmp_bytes = 0;

bool refuses() {
  const long request = requests++;
  if (request < refused_from || request >= refused_until) return false;
  any_refused = true;
  errno = ENOMEM;
  return true;
}

long pages(std::size_t bytes) {
  const long page = sysconf(_SC_PAGESIZE);
  return (static_cast<long>(bytes) + page - 1) / page;
}

void* new_block(std::size_t bytes, std::size_t alignment) noexcept {
  void* block = nullptr;
  if (refuses() || posix_memalign(&block, alignment, std::max<std::size_t>(bytes, 1)) != 0) {
    return nullptr;
  }
  ++blocks;
  return block;
}

void* or_throw(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void delete_block(void* block) noexcept {
  if (block != nullptr) --blocks;
  std::free(block);
}

struct GmpHeader {
  const void* owner;
  std::size_t bytes;
};

void* gmp_allocate(std::size_t bytes) {
  if (refuses()) return nullptr;
  gmp_bytes += static_cast<long>(bytes);
  return new (__real_malloc(sizeof(GmpHeader) + bytes)) GmpHeader{&gmp_bytes, bytes} + 1;
}

void gmp_free(void* block, std::size_t bytes) {
  GmpHeader* const header = static_cast<GmpHeader*>(block) - 1;
  if (header->owner != &gmp_bytes || header->bytes != bytes) std::abort();
  gmp_bytes -= static_cast<long>(bytes);
  std::free(header);
}

void* gmp_reallocate(void* block, std::size_t old_bytes, std::size_t new_bytes) {
  void* const moved = gmp_allocate(new_bytes);
  if (moved == nullptr) return nullptr;
  std::memcpy(moved, block, std::min(old_bytes, new_bytes));
  gmp_free(block, old_bytes);
  return moved;
}

}  // namespace

Shortage::Shortage(long granted, long refused) {
  any_refused = false;
  refused_from = requests + granted;
  refused_until = refused_from + refused;
}

Shortage::~Shortage() { refused_until = 0; }

bool Shortage::struck() { return any_refused; }

Holdings holdings() { return {blocks, mapped_pages, gmp_bytes}; }

void use_custom_gmp_allocator() { mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_free); }

}  // namespace nttmul::test

using namespace nttmul::test;

extern "C" {

void* __wrap_malloc(std::size_t bytes) { return refuses() ? nullptr : __real_malloc(bytes); }

void* __wrap_mmap64(void* address, std::size_t bytes, int protection, int flags, int file,
                    off_t offset) {
  if (refuses()) return MAP_FAILED;
  void* const mapping = __real_mmap64(address, bytes, protection, flags, file, offset);
  if (mapping != MAP_FAILED && (flags & MAP_FIXED) == 0) mapped_pages += pages(bytes);
  return mapping;
}

void* __wrap_mremap(void* address, std::size_t bytes, std::size_t new_bytes, int flags) {
  void* const mapping = __real_mremap(address, bytes, new_bytes, flags);
  if (mapping != MAP_FAILED) mapped_pages += pages(new_bytes) - pages(bytes);
  return mapping;
}

int __wrap_munmap(void* address, std::size_t bytes) {
  const int status = __real_munmap(address, bytes);
  if (status == 0) mapped_pages -= pages(bytes);
  return status;
}

int __wrap_pthread_create(pthread_t* thread, const pthread_attr_t* attributes,
                          void* (*start)(void*), void* argument) {
  if (threads_started >= thread_quota) return EAGAIN;
  most_threads = std::max(most_threads.load(), ++threads_started - threads_joined);
  return __real_pthread_create(thread, attributes, start, argument);
}

int __wrap_pthread_join(pthread_t thread, void** result) {
  ++threads_joined;
  return __real_pthread_join(thread, result);
}

pid_t __wrap_getpid() { return process_id != 0 ? process_id.load() : __real_getpid(); }

int __wrap_open64(const char* path, int flags, mode_t mode) {
  const char* const setting = overcommit_setting;
  if (setting == nullptr || std::strcmp(path, "/proc/sys/vm/overcommit_memory") != 0) {
    return __real_open64(path, flags, mode);
  }
  const int file = memfd_create("setting", 0);
  return pwrite(file, setting, std::strlen(setting), 0) > 0 ? file : -1;
}

}  // extern "C"

// The forms for arrays call these, or are a sanitizer's from end to end.
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return new_block(bytes, alignof(std::max_align_t));
}
void* operator new(std::size_t bytes) { return or_throw(operator new(bytes, std::nothrow)); }
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return or_throw(new_block(bytes, static_cast<std::size_t>(alignment)));
}
void operator delete(void* block) noexcept { delete_block(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { delete_block(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { delete_block(block); }
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  delete_block(block);
}
