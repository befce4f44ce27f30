// A natural number -> digits.
#pragma once

#include "arithmetic/chunks.hpp"

namespace nttmul::detail {

/// A caller's buffer, for a text that begins with `sign` characters and ends with a null one.
struct DigitRoom {
  char* buffer = nullptr;
  std::size_t size = 0;
  std::size_t sign = 0;
  std::size_t length = 0;  ///< of the text, once it is placed

  /// Where so many digits go. Throws an Error if they do not fit.
  char* place(std::size_t digits) {
    if (sign + digits >= size) throw_too_short(digits, "");
    length = sign + digits;
    return buffer + sign;
  }

  [[noreturn]] void throw_too_short(std::size_t digits, const char* qualifier) const;
};

/// Writes the digits of a, which is trimmed and not zero. Nothing fails, and no callback runs,
/// after the first is written.
void to_digits(DigitRoom& room, ConstLimbs a, const Radix& radix, const Context& context);

/// The same with no memory, for up to short_write_limbs limbs or a base that is a power of two.
void to_few_digits(DigitRoom& room, ConstLimbs a, const Radix& radix);

}  // namespace nttmul::detail
