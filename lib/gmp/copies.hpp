// The copies of GMP in the process. It may load one late, or never; unload it; or load several, as
// Python's wheels do. Each has an allocator of its own, so an mpz function must reach the copy that
// its caller was linked with. The first copy serves for everything else.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>

#include "gmp/loaded.hpp"

namespace nttmul::detail {

/// Copies are numbered as they are pinned, after which they stay loaded. The first is always 0.
inline constexpr unsigned max_copies = 15;
inline constexpr unsigned unnumbered = max_copies;

/// Whether GMP was there from the start, so that every caller means that one.
extern std::atomic<bool> has_one_gmp;

/// For pages of code that have made a call: their address, plus the number of their copy.
inline constexpr std::uintptr_t code_page_bytes = 4096;
extern std::array<std::atomic<std::uintptr_t>, 2048> known_callers;

/// The copy for code at this address, or `unnumbered` if that has yet to be found.
inline unsigned known_copy(const void* caller) {
  const auto address = reinterpret_cast<std::uintptr_t>(caller);
  const auto& entry = known_callers[address / code_page_bytes % known_callers.size()];
  const std::uintptr_t copy = entry.load(std::memory_order_relaxed) ^ (address & -code_page_bytes);
  return copy < max_copies ? static_cast<unsigned>(copy) : unnumbered;
}

unsigned find_copy(const void* caller);

inline unsigned copy_for(const void* caller) {
  if (has_one_gmp.load(std::memory_order_relaxed)) return 0;
  const unsigned copy = known_copy(caller);
  return copy != unnumbered ? copy : find_copy(caller);
}

/// If the process has none, it loads the system's: the linker drops GMP from a program that calls
/// nothing but the replaced functions.
std::optional<LoadedObject> first_gmp();

bool is_gmp_loaded();
bool is_first_gmp_pinned();

struct GmpFunction {
  void* address;
  bool lasts;  ///< or else it is good until the loader's next era
};

/// In the caller's copy, or without a caller in the first that has it. If there is none it ends the
/// process, as the dynamic loader would have for the same call.
GmpFunction gmp_function(const char* name, const void* caller);

}  // namespace nttmul::detail
