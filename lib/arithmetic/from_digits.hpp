// Digits -> a natural number.
#pragma once

#include <optional>
#include <string_view>

#include "arithmetic/chunks.hpp"

namespace nttmul::detail {

/// Enough for a number of so many digits.
inline std::size_t limbs_for_digits(std::size_t digits, const Radix& radix) {
  return ceil_div(digits, radix.chunk_digits());
}

/// Writes the number in the text, whose white space is skipped, up to its last limb that is not
/// zero, and returns how many that is. Returns nothing, before any product, if a character is
/// neither white space nor a digit. Only a callback can stop it once r is written.
std::optional<std::size_t> from_digits(Word* r, std::string_view text, const Radix& radix,
                                       const Context& context);

/// r = the number, in limbs_for_digits(text.size()) limbs, which are at most short_read_limbs. It
/// takes no memory. False if a character is not a digit.
bool from_few_digits(Limbs r, std::string_view text, const Radix& radix);

}  // namespace nttmul::detail
