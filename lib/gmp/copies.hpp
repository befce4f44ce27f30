// The copies of GMP in the process. It may load one late, or never; or load several, as Python's
// wheels do. Each has an allocator of its own, so an mpz function must reach the copy that its
// caller is bound to. The first copy serves for everything else.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>

#include "gmp/loaded.hpp"

namespace nttmul::detail {

/// Copies are numbered in the order of loading, and stay loaded. Any beyond these pass for the
/// first.
inline constexpr unsigned max_copies = 15;
inline constexpr unsigned unknown_copy = max_copies;

/// Whether GMP was there from the start, so that every caller means that one.
extern std::atomic<bool> has_one_gmp;

/// A library that has made a call, in one word: its first page, its length in pages, and its copy.
struct KnownCaller {
  static constexpr int page_bits = 12;
  std::uint64_t first : 36;
  std::uint64_t pages : 24;
  std::uint64_t copy : 4;
};

/// They end at the first that has no pages.
extern std::array<std::atomic<KnownCaller>, 64> known_callers;

/// The copy for code at this address, or `unknown_copy` if that has yet to be found.
inline unsigned known_copy(const void* caller) {
  const std::uint64_t page = reinterpret_cast<std::uintptr_t>(caller) >> KnownCaller::page_bits;
  for (const auto& entry : known_callers) {
    const KnownCaller known = entry.load(std::memory_order_acquire);
    if (page - known.first < known.pages) return known.copy;
    if (known.pages == 0) break;
  }
  return unknown_copy;
}

unsigned find_copy(const void* caller);

inline unsigned copy_for(const void* caller) {
  if (has_one_gmp.load(std::memory_order_relaxed)) return 0;
  const unsigned copy = known_copy(caller);
  return copy != unknown_copy ? copy : find_copy(caller);
}

/// If the process has none, it loads the system's: the linker drops GMP from a program that calls
/// nothing but the replaced functions. Null if that fails.
const LoadedObject* first_gmp();

/// Null if there is none of that number yet.
const LoadedObject* numbered_gmp(unsigned copy);

bool is_gmp_loaded();

/// Waits for the loader's lock.
void keep_copies_loaded();

/// In that copy, or else in the first that has it. If none has, it ends the process, as the dynamic
/// loader would have for the same call.
void* gmp_function(const char* name, unsigned copy);

}  // namespace nttmul::detail
