#include "expression/notation.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "expression/characters.hpp"

namespace nttmul::detail {
namespace {

constexpr std::size_t npos = std::string_view::npos;

constexpr std::array<std::string_view, 10> superscripts{"⁰", "¹", "²", "³", "⁴",
                                                        "⁵", "⁶", "⁷", "⁸", "⁹"};

/// Not pi, which means the number.
constexpr std::string_view greek_commands =
    R"(\alpha \beta \gamma \delta \epsilon \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu )"
    R"(\nu \xi \rho \sigma \tau \upsilon \phi \varphi \chi \psi \omega )";

using Delimiters = std::pair<std::string_view, std::string_view>;
constexpr std::array<Delimiters, 5> math_delimiters{
    {{"$$", "$$"}, {"$", "$"}, {"\\(", "\\)"}, {"\\[", "\\]"}, {"{\\displaystyle", "}"}}};

/// The commands that set the size of a parenthesis.
constexpr std::string_view sizing_commands =
    R"(\left \right \big \bigl \bigr \Big \Bigl \Bigr \bigg \biggl \biggr \Bigg \Biggl \Biggr )";

bool is_among(std::string_view command, std::string_view list) {
  return !command.empty() && list.find(std::string(command) + ' ') != npos;
}

bool is_hex_digit(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}

/// The first place from `start` on whose character does not belong.
template <class Predicate>
std::size_t skip_while(std::string_view text, std::size_t start, Predicate belongs) {
  return std::find_if_not(text.begin() + start, text.end(), belongs) - text.begin();
}

/// A backslash at the end of a line, and the indentation of the next.
std::size_t wrap_length(std::string_view text) {
  if (!text.starts_with('\\')) return 0;
  const std::size_t end = skip_while(text, 1, is_blank);
  const std::string_view rest = text.substr(end);
  if (!rest.starts_with('\n') && !rest.starts_with('\r')) return 0;
  return skip_while(text, end + (rest.starts_with("\r\n") ? 2 : 1), is_blank);
}

/// Its value, or 10 if there is none.
std::size_t superscript_digit(std::string_view text) {
  const auto starts = [text](std::string_view digit) { return text.starts_with(digit); };
  return std::ranges::find_if(superscripts, starts) - superscripts.begin();
}

/// Latin and Greek letters, and the italic ones of mathematics.
std::size_t letter_length(std::string_view text) {
  return first_character(text).length_if_in({{'a', 'z'},
                                             {'A', 'Z'},
                                             {0xC0, 0xD6},
                                             {0xD8, 0xF6},
                                             {0xF8, 0x17F},
                                             {0x391, 0x3C9},
                                             {0x210E, 0x210E},
                                             {0x1D434, 0x1D467}});
}

/// More of a name: a letter, a digit or a subscript digit, with an underscore before it or not; or
/// LaTeX's subscript in braces.
std::size_t name_part_length(std::string_view text) {
  if (text.starts_with("_{")) {
    const std::size_t end = skip_while(text, 2, [](char c) { return is_digit(c) || is_letter(c); });
    return end > 2 && text.substr(end).starts_with('}') ? end + 1 : 0;
  }
  const std::size_t start = text.starts_with('_') ? 1 : 0;
  const std::string_view rest = text.substr(start);
  const std::size_t length =
      letter_length(rest) + first_character(rest).length_if_in({{'0', '9'}, {0x2080, 0x2089}});
  return length == 0 ? 0 : start + length;
}

}  // namespace

Symbol symbol_at(std::string_view text) {
  if (text.empty()) return {};
  if (text.starts_with("**")) return {'^', 2};
  if (text.starts_with("\\*")) return {'*', 2};
  if (text.starts_with("==")) return {'=', 2};
  if (const std::size_t length = minus_length(text); length != 0) return {'-', length};
  const std::size_t dot_or_cross = first_character(text).length_if_in(
      {{0xB7, 0xB7}, {0xD7, 0xD7}, {0x2217, 0x2217}, {0x2219, 0x2219}, {0x22C5, 0x22C5}});
  if (dot_or_cross != 0) return {'*', dot_or_cross};
  const std::string_view command = command_at(text);
  if (command == "\\cdot" || command == "\\times") return {'*', command.size()};
  return {text.front(), 1};
}

std::string_view filler_at(std::string_view text) {
  if (!text.starts_with('\\')) return text.substr(0, space_length(text));
  if (const std::size_t length = wrap_length(text); length != 0) return text.substr(0, length);
  if (text.size() > 1 && std::string_view(",:;! ").find(text[1]) != npos) return text.substr(0, 2);
  const std::string_view command = command_at(text);
  const std::string_view after = text.substr(skip_while(text, command.size(), is_blank));
  const bool sizes =
      is_among(command, sizing_commands) && (after.starts_with('(') || after.starts_with(')'));
  return sizes || command == "\\displaystyle" ? command : "";
}

std::string_view command_at(std::string_view text) {
  const bool found = text.size() > 1 && text[0] == '\\' && is_letter(text[1]);
  return text.substr(0, found ? skip_while(text, 1, is_letter) : 0);
}

std::string_view number_at(std::string_view text, Language language) {
  const bool integer = language == Language::integer;
  const bool hex = integer && has_hex_prefix(text);
  const auto digit = [hex](char c) { return hex ? is_hex_digit(c) : is_digit(c); };
  std::size_t end = skip_while(text, hex ? 2 : 0, digit);
  while (end != 0) {
    const std::string_view rest = text.substr(end);
    const std::size_t gap = integer && rest.starts_with('_') ? 1 : wrap_length(rest);
    if (gap == rest.size() || !digit(rest[gap])) break;
    end = skip_while(text, end + gap, digit);
  }
  return text.substr(0, end);
}

std::string_view superscript_at(std::string_view text) {
  std::size_t end = 0;
  while (superscript_digit(text.substr(end)) < superscripts.size()) {
    end += first_character(text.substr(end)).length;
  }
  return text.substr(0, end);
}

bool has_hex_prefix(std::string_view number) {
  return (number.starts_with("0x") || number.starts_with("0X")) && number.size() > 2 &&
         is_hex_digit(number[2]);
}

std::string bare_digits(std::string_view number) {
  std::string digits;
  for (std::size_t at = has_hex_prefix(number) ? 2 : 0; at < number.size(); ++at) {
    if (is_hex_digit(number[at])) {
      digits += number[at];
    } else if (const std::size_t value = superscript_digit(number.substr(at)); value < 10) {
      digits += static_cast<char>('0' + value);
    }
  }
  return digits;
}

std::string_view name_at(std::string_view text) {
  if (const std::string_view command = command_at(text); !command.empty()) {
    return is_among(command, greek_commands) ? command : "";
  }
  std::size_t end = letter_length(text);
  while (end != 0) {
    const std::size_t length = name_part_length(text.substr(end));
    if (length == 0) break;
    end += length;
  }
  return text.substr(0, end);
}

std::string_view without_delimiters(std::string_view text) {
  const std::size_t first = std::min(text.find_first_not_of(" \t\r\n"), text.size());
  const std::string_view trimmed = text.substr(first, text.find_last_not_of(" \t\r\n") + 1 - first);
  for (const auto& [open, close] : math_delimiters) {
    const std::size_t both = open.size() + close.size();
    if (trimmed.size() >= both && trimmed.starts_with(open) && trimmed.ends_with(close)) {
      return trimmed.substr(open.size(), trimmed.size() - both);
    }
  }
  return text;
}

}  // namespace nttmul::detail
