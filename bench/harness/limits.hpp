// What the machine can do at best.
#pragma once

#include <cstddef>

namespace nttmul::bench {

/// For each byte read or written, when a buffer of this size is updated in place.
double seconds_per_byte(std::size_t buffer_bytes);

/// Multiply-adds: of 52-bit integers in 512 bits, and of doubles in 512 and in 256.
enum class Instruction { ifma, fma512, fma256 };

/// For each of many independent instructions, on a CPU that has them.
double seconds_per(Instruction instruction);

}  // namespace nttmul::bench
