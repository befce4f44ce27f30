// A natural number -> digits.
#pragma once

#include <functional>

#include "arithmetic/chunks.hpp"

namespace nttmul::detail {

/// Is told the number of digits, and returns where they go. It may throw.
using DigitRoom = std::function<char*(std::size_t)>;

/// Writes the digits of a, which is trimmed and not zero. Nothing fails, and no callback runs,
/// after the first is written.
void to_digits(const DigitRoom& room, ConstLimbs a, const Radix& radix, const Context& context);

}  // namespace nttmul::detail
