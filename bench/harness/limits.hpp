// What the machine can do at best.
#pragma once

#include <cstddef>

namespace nttmul::bench {

/// For each byte read or written, when a buffer of this size is updated in place.
double seconds_per_byte(std::size_t buffer_bytes);

/// For each of many independent AVX-512 IFMA instructions, on a CPU that has them.
double seconds_per_ifma();

}  // namespace nttmul::bench
