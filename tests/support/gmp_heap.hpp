// Watches GMP's allocator.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <thread>

namespace nttmul::test {

/// While it lives, GMP's blocks still come from malloc, and are counted. One may exist at a time.
class GmpHeap {
 public:
  GmpHeap() {
    current = this;
    mp_set_memory_functions(
        [](std::size_t size) { return current->count(0, size), std::malloc(size); },
        [](void* block, std::size_t old, std::size_t size) {
          return current->count(old, size), std::realloc(block, size);
        },
        [](void* block, std::size_t old) { current->count(old, 0), std::free(block); });
  }
  GmpHeap(const GmpHeap&) = delete;
  GmpHeap& operator=(const GmpHeap&) = delete;
  ~GmpHeap() {
    mp_set_memory_functions(nullptr, nullptr, nullptr);
    current = nullptr;
  }

  /// Above what was held at the start, on the thread that made this.
  [[nodiscard]] std::size_t peak_bytes() const { return peak_; }

  [[nodiscard]] long calls_on_other_threads() const { return foreign_calls_; }

 private:
  void count(std::size_t freed, std::size_t taken) {
    if (std::this_thread::get_id() != owner_) return static_cast<void>(++foreign_calls_);
    held_ += static_cast<std::ptrdiff_t>(taken - freed);
    peak_ = std::max(peak_, held_);
  }

  static inline GmpHeap* current = nullptr;

  std::thread::id owner_ = std::this_thread::get_id();
  std::ptrdiff_t held_ = 0;
  std::ptrdiff_t peak_ = 0;
  std::atomic<long> foreign_calls_ = 0;
};

}  // namespace nttmul::test
