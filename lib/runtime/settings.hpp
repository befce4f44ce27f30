// What the process and the machine decide for every product.
#pragma once

#include "plan/fit.hpp"

namespace nttmul::detail {

/// Larger requests are cut to this.
inline constexpr unsigned max_threads = 1024;

/// The last count that was set; or else NTTMUL_THREADS, read once; or else 1.
unsigned default_threads();
void set_default_threads(unsigned count) noexcept;

/// The value of NTTMUL_THREADS, where null and empty are 1. Throws an Error for any but a count.
unsigned parse_threads(const char* text);

/// Typical sizes stand in for those that the system does not know.
Caches machine_caches();

/// False if the system has none, or its administrator has turned them off.
bool huge_pages_allowed();

/// The limit on the process's address space or data; 0 under strict overcommit, where all processes
/// share one; or else `never`.
std::size_t address_space_limit();

}  // namespace nttmul::detail
