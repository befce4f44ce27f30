// What the kernel says that this process holds.
#pragma once

#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <thread>

#include "support/child.hpp"

namespace nttmul::test {

inline std::size_t mapped_bytes() {
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * sysconf(_SC_PAGESIZE);
}

/// In bytes, from /proc/self/status.
inline std::size_t own_memory(const std::string& key) {
  std::ifstream figures("/proc/self/status");
  std::string word;
  while (figures >> word && word != key) continue;
  std::size_t kibibytes = 0;
  figures >> kibibytes;
  return kibibytes << 10;
}

inline std::ptrdiff_t thread_count() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

/// Throws if there are still more after ten seconds.
inline void wait_for_thread_count(std::ptrdiff_t count) {
  for (int wait = 0; thread_count() > count; ++wait) {
    require(wait < 1000, "no thread is left");
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

}  // namespace nttmul::test
