// How tokens are spelled in programs, in typeset text and in LaTeX. Each function looks at the
// start of a text, and returns nothing if something else stands there.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "expression/pexpr.hpp"

namespace nttmul::detail {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

struct Symbol {
  char plain = 0;  ///< the usual spelling: '*' for a times sign, '^' for "**"
  std::size_t length = 0;
};

/// Anything that has no other spelling stands for its first byte.
Symbol symbol_at(std::string_view text);

/// One space; a backslash that wraps a line; or LaTeX that only adjusts the layout.
std::string_view filler_at(std::string_view text);

/// A backslash and letters.
std::string_view command_at(std::string_view text);

/// A number may be wrapped with backslashes. In the language of integers it may also be hex, and
/// have underscores.
std::string_view number_at(std::string_view text, Language language);
std::string_view superscript_at(std::string_view text);
bool has_hex_prefix(std::string_view number);

/// The digits of either, in ASCII and without a prefix.
std::string bare_digits(std::string_view number);

/// A letter and then letters, digits and subscripts; or LaTeX's name of a Greek letter.
std::string_view name_at(std::string_view text);

/// What lies between the delimiters of a whole LaTeX formula, such as dollar signs; or else the
/// text.
std::string_view without_delimiters(std::string_view text);

}  // namespace nttmul::detail
