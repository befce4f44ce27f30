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

}  // namespace

std::optional<std::size_t> find_raised_exponent(std::string_view text) {
  // The last line that is not blank, from any '=' on, if it holds nothing but numbers.
  std::string numbers;
  std::size_t place = 0;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find_first_of("\r\n", start), text.size());
    if (end == text.size() && numbers.empty()) break;
    const std::string_view line = text.substr(start, end - start);
    const std::string columns = columns_of(line);
    if (columns.find_first_not_of(' ') == std::string::npos) continue;
    if (!numbers.empty() && has_gap_for(numbers, columns + ' ')) return place;
    numbers = columns.substr(columns.rfind('=') + 1);
    const std::size_t digit = line.find_first_of("0123456789", line.rfind('=') + 1);
    place = start + digit;
    if (digit == std::string_view::npos ||
        numbers.find_first_not_of("0123456789 ") != std::string::npos)
      numbers.clear();
  }
  return std::nullopt;
}

}  // namespace nttmul::detail
