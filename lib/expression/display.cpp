#include "expression/display.hpp"

#include <algorithm>
#include <string>

#include "expression/characters.hpp"
#include "expression/notation.hpp"

namespace nttmul::detail {
namespace {

/// A byte for each character, with spaces and operators in their usual spelling.
std::string columns_of(std::string_view line) {
  std::string columns;
  while (!line.empty()) {
    const std::size_t length = std::max<std::size_t>(first_character(line).length, 1);
    columns += space_length(line) != 0 ? ' ' : symbol_at(line.substr(0, length)).plain;
    line.remove_prefix(length);
  }
  return columns;
}

bool is_operator(char c) { return std::string_view("+-*/%^=,;").find(c) != std::string_view::npos; }

/// Whether a base is followed by more space than its operator would have, or ends the line right
/// before the column of the numbers. The line ends in a space.
bool has_gap_for(const std::string& numbers, const std::string& line) {
  const std::size_t first = line.find_first_not_of(' ');
  if (is_operator(line[first]) && line[first] != '-') return false;
  for (std::size_t at = first + 1; at < line.size(); ++at) {
    if (line[at] != ' ' || line[at - 1] == ' ' || line[at - 1] == '(' || is_operator(line[at - 1]))
      continue;
    const std::string_view after = std::string_view(line).substr(at + 1);
    const bool under_numbers = at == numbers.find_first_not_of(' ');
    if (after.find_first_not_of(' ') == std::string_view::npos) return under_numbers;
    const bool tight_product = after[0] == '*' && after[1] != ' ';
    if (after[0] == ' ' || tight_product || (under_numbers && !is_operator(after[0]))) return true;
  }
  return false;
}

std::string_view without_indentation(std::string_view line) {
  while (const std::size_t length = space_length(line)) line.remove_prefix(length);
  return line;
}

bool holds_only_numbers(std::string_view line) {
  line = without_indentation(line);
  if (line.empty()) return false;
  while (!line.empty() && is_digit(line.front())) {
    line = without_indentation({std::ranges::find_if_not(line, is_digit), line.end()});
  }
  return line.empty();
}

}  // namespace

std::optional<std::size_t> find_raised_exponent(std::string_view text) {
  std::string_view above;  // the last line that is not blank, after any '='
  for (auto start = text.begin(); start != text.end();) {
    const auto end = std::find_if(start, text.end(), [](char c) { return c == '\r' || c == '\n'; });
    const std::string_view line(start, end);
    start = end == text.end() ? end : end + 1;
    if (without_indentation(line).empty()) continue;
    if (holds_only_numbers(above) && has_gap_for(columns_of(above), columns_of(line) + ' ')) {
      return without_indentation(above).data() - text.data();
    }
    above = line.substr(line.rfind('=') + 1);
  }
  return std::nullopt;
}

}  // namespace nttmul::detail
