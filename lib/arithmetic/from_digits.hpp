// Digits -> a natural number.
#pragma once

#include <string_view>

#include "arithmetic/chunks.hpp"

namespace nttmul::detail {

/// Enough for a number of so many digits.
inline std::size_t limbs_for_digits(std::size_t digits, const Radix& radix) {
  return ceil_div(digits, radix.chunk_digits());
}

/// r = the number in the text, whose white space is skipped. r has limbs_for_digits(text.size())
/// limbs. False, before any product, if a character is neither white space nor a digit. Only a
/// callback can stop it once r is written.
bool from_digits(Limbs r, std::string_view text, const Radix& radix, const Context& context);

/// The same for up to short_read_limbs limbs, with no memory; but white space makes it false too.
bool from_few_digits(Limbs r, std::string_view text, const Radix& radix);

}  // namespace nttmul::detail
