// The two-dimensional output of a computer algebra system, which draws exponents on a line of their
// own. Read as one expression, it could be valid and mean something else:
//
//      2
//   - x  + x
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace nttmul::detail {

/// Where a line holds only numbers, and the next has the gap that an exponent leaves. They need not
/// be aligned, since pasting often loses or adds indentation.
std::optional<std::size_t> find_raised_exponent(std::string_view text);

}  // namespace nttmul::detail
