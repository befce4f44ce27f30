// The characters that pasted text brings along, for the readers of expressions and of numbers.
// Text is UTF-8. A function named ..._length gives the bytes at its start that match, or 0.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

namespace nttmul::detail {

constexpr bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }
constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_line_break(char c) { return c >= '\n' && c <= '\r'; }

struct Character {
  char32_t code = 0;
  std::size_t length = 0;  ///< 0 at the end of the text, and where it is not UTF-8

  struct Range {
    char32_t first;
    char32_t last;
  };

  [[nodiscard]] constexpr std::size_t length_if_in(std::initializer_list<Range> ranges) const {
    const auto holds = [this](Range range) { return range.first <= code && code <= range.last; };
    return std::ranges::any_of(ranges, holds) ? length : 0;
  }
};

constexpr Character first_character(std::string_view text) {
  if (text.empty()) return {};
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return {lead, 1};
  if (length == 1 || length > 4 || length > text.size()) return {};
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!is_continuation(byte)) return {};
    code = code << 6 | (byte & 0x3FU);
  }
  const char32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return code < least ? Character{} : Character{code, length};
}

/// ASCII white space; the no-break spaces; and the typographic ones, down to that of zero width.
constexpr std::size_t space_length(std::string_view text) {
  return first_character(text).length_if_in({{'\t', '\r'},
                                             {' ', ' '},
                                             {0xA0, 0xA0},
                                             {0x2000, 0x200B},
                                             {0x202F, 0x202F},
                                             {0x205F, 0x205F},
                                             {0x3000, 0x3000}});
}

/// '-'; the hyphens and the en dash that word processors put for it; and the minus sign.
constexpr std::size_t minus_length(std::string_view text) {
  return first_character(text).length_if_in({{'-', '-'}, {0x2010, 0x2013}, {0x2212, 0x2212}});
}

/// Names the first character of a text that is not empty. Only those of a few well-known blocks are
/// shown beside their number, since others could be invisible or act on a terminal.
inline std::string describe(std::string_view text) {
  const auto hex = [](char32_t value, int digits) {
    std::string number;
    for (; digits > 0 || value != 0; --digits, value /= 16) {
      number.insert(number.begin(), "0123456789ABCDEF"[value % 16]);
    }
    return number;
  };
  const Character c = first_character(text);
  std::string quoted = '\'' + std::string(text.substr(0, c.length)) + '\'';
  if (c.length_if_in({{' ', '~'}}) != 0) return quoted;
  if (c.code == '\n' || c.code == '\r') return "a line break";
  if (c.length <= 1) return "the byte 0x" + hex(static_cast<unsigned char>(text.front()), 2);
  const bool visible = c.length_if_in({{0xA1, 0xAC},
                                       {0xAE, 0x17F},
                                       {0x391, 0x45F},
                                       {0x2010, 0x2027},
                                       {0x2030, 0x205E},
                                       {0x2070, 0x20BF},
                                       {0x2100, 0x22FF},
                                       {0xFF01, 0xFF5E},
                                       {0x1D400, 0x1D7FF}}) != 0;
  return visible ? quoted + " (U+" + hex(c.code, 4) + ')' : "U+" + hex(c.code, 4);
}

}  // namespace nttmul::detail
