#include "expression/scanner.hpp"

#include <algorithm>
#include <nttmul/arithmetic.hpp>

namespace nttmul::detail {
namespace {

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_quote(char c) { return c == '"' || c == '\''; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_hex_digit(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}

bool has_hex_prefix(std::string_view text) {
  return (text.starts_with("0x") || text.starts_with("0X")) && text.size() > 2 &&
         is_hex_digit(text[2]);
}

/// The first place from `start` on whose character does not belong.
template <class Predicate>
std::size_t end_of_run(std::string_view text, std::size_t start, Predicate belongs) {
  return std::find_if_not(text.begin() + start, text.end(), belongs) - text.begin();
}

const char* polynomial_hint(char c) {
  if (c == '.' || c == ',' || c == '/') {
    return " (constants are integers, and there is no division)";
  }
  return is_letter(c) && c != 'x' && c != 'X' ? " (the only variable is X)" : "";
}

const char* integer_hint(char c) {
  switch (c) {
    case '.':
      return " (constants are integers)";
    case ',':
      return " (a comma separates a function's arguments; group digits as in 1_000)";
    case 'e':
    case 'E':
      return " (write 1e9 as 10^9, and hex with 0x)";
    case '(':
      return " (a product needs '*')";
    case 'x':
    case 'X':
      return " (a product needs '*', and 0x needs hex digits)";
    default:
      return "";
  }
}

}  // namespace

void Scanner::advance(std::size_t bytes) { offset_ = end_of_run(text_, offset_ + bytes, is_space); }

bool Scanner::accept(std::string_view token) {
  const bool found = next_is(token);
  if (found) {
    advance(token.size());
  }
  return found;
}

std::string_view Scanner::next_number() const {
  const std::string_view text = rest();
  const bool integer = language_ == Language::integer;
  const bool hex = integer && has_hex_prefix(text);
  const auto digit = [hex](char c) { return hex ? is_hex_digit(c) : is_digit(c); };
  std::size_t end = end_of_run(text, hex ? 2 : 0, digit);
  while (integer && end != 0 && end + 1 < text.size() && text[end] == '_' && digit(text[end + 1])) {
    end = end_of_run(text, end + 1, digit);
  }
  return text.substr(0, end);
}

std::string_view Scanner::next_word() const {
  return rest().substr(0, end_of_run(rest(), 0, is_letter));
}

std::string_view Scanner::accept_file(bool in_call) {
  const std::string_view text = rest();
  const bool quoted = text.size() > 1 && ((text[0] == '@' && is_quote(text[1])) ||
                                          (is_quote(text[0]) && text[1] == '@'));
  if (!quoted && !next_is("@")) {
    return {};
  }
  const std::size_t start = quoted ? 2 : 1;
  const std::size_t end = quoted ? text.find(text[text[0] == '@' ? 1 : 0], start)
                                 : end_of_run(text, start, [in_call](char c) {
                                     return !is_space(c) && c != ')' && !(in_call && c == ',');
                                   });
  if (end == std::string_view::npos) {
    fail("the quote before this file name is never closed");
  }
  if (end == start) {
    fail("@ needs a file name after it, or - for standard input");
  }
  advance(quoted ? end + 1 : end);
  return text.substr(start, end - start);
}

void Scanner::fail(const std::string& cause, nttmul_status status) const {
  throw ExpressionError(status, cause, offset_);
}

void Scanner::fail_expecting(const std::string& what) const {
  fail("expected " + what + ", found " + describe_next());
}

std::string Scanner::describe_next() const {
  if (at_end()) {
    return "the end";
  }
  const char c = next_is(minus_sign) ? '-' : text_[offset_];
  if (c < '!' || c > '~') {
    return "a character that is not printable ASCII";
  }
  return std::string{'\'', c, '\''} +
         (language_ == Language::polynomial ? polynomial_hint(c) : integer_hint(c));
}

mpz_class number_value(std::string_view number, const Options& options) {
  const bool hex = has_hex_prefix(number);
  std::string_view digits = number.substr(hex ? 2 : 0);
  std::string joined;
  if (digits.find('_') != std::string_view::npos) {
    joined = digits;
    std::erase(joined, '_');
    digits = joined;
  }
  return set_str(digits, hex ? 16 : 10, options);
}

}  // namespace nttmul::detail
