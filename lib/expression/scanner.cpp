#include "expression/scanner.hpp"

#include <algorithm>

#include "expression/characters.hpp"
#include "integer/integer.hpp"

namespace nttmul::detail {
namespace {

bool is_quote(char c) { return c == '"' || c == '\''; }

const char* polynomial_hint(char c) {
  return c == '.' || c == ',' || c == '/' ? " (constants are integers, and there is no division)"
                                          : "";
}

/// Whether a number and the name that touches it may be one constant, as in 1e9, 1e-9 or 0xff; or
/// a product written 2x3.
bool looks_like_one_constant(std::string_view number, std::string_view after) {
  const std::string_view name = name_at(after);
  const std::string_view rest = after.substr(name.size());
  const Symbol sign = symbol_at(rest);
  const bool signed_exponent = (name == "e" || name == "E") &&
                               (sign.plain == '+' || sign.plain == '-') &&
                               is_digit(symbol_at(rest.substr(sign.length)).plain);
  return signed_exponent || std::ranges::any_of(name, is_digit) ||
         (number == "0" && has_hex_prefix('0' + std::string(name)));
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

Scanner::Scanner(std::string_view text, Language language) : language_(language) {
  const std::string_view formula = without_delimiters(text);
  const auto start = static_cast<std::size_t>(formula.data() - text.data());
  text_ = text.substr(0, start + formula.size());
  advance(start);
}

void Scanner::advance(std::size_t bytes) {
  offset_ += bytes;
  line_break_.reset();
  for (std::string_view filler; !(filler = filler_at(rest())).empty(); offset_ += filler.size()) {
    if (!line_break_ && is_line_break(filler.front())) {
      line_break_ = offset_;
    }
  }
  symbol_ = symbol_at(rest());
}

bool Scanner::accept(char symbol) {
  const bool found = next_is(symbol);
  if (found) {
    skip();
  }
  return found;
}

std::string_view Scanner::next_word() const {
  return {rest().begin(), std::ranges::find_if_not(rest(), is_letter)};
}

std::string_view Scanner::next_name() const {
  return offset_ < x_run_end_ ? rest().substr(0, 1) : name_at(rest());
}

std::string_view Scanner::accept_number() {
  const std::string_view number = next_number();
  if (number.empty()) {
    return {};
  }
  const bool ambiguous = language_ == Language::polynomial &&
                         looks_like_one_constant(number, rest().substr(number.size()));
  advance(number.size());
  if (ambiguous) {
    fail("expected an operator before '" + std::string(next_name()) +
         "' (constants are decimal, and 1e9 is written 10^9; for a product, write '*')");
  }
  return number;
}

std::string_view Scanner::accept_variable() {
  std::string_view name = next_name();
  if (name.empty()) {
    return {};
  }
  const bool is_x = name.find_first_not_of("xX") == std::string_view::npos;
  if (is_x) {
    x_run_end_ = std::max(x_run_end_, offset_ + name.size());
    name = name.substr(0, 1);
  }
  const std::size_t start = offset_;
  const std::string_view meant = is_x ? "X" : name;
  advance(name.size());
  if (name.size() > 1 && is_letter(name[0]) && is_letter(name[1]) && next_is('(') && !line_break_) {
    throw ExpressionError(
        NTTMUL_ERROR_ARGUMENT,
        "'" + std::string(name) +
            "' looks like a function, and polynomials have none; for a product, write '*'",
        start);
  }
  if (!variable_.empty() && variable_ != meant) {
    throw ExpressionError(NTTMUL_ERROR_ARGUMENT,
                          "'" + std::string(name) +
                              "' is a second variable, and only one is supported: the first is '" +
                              std::string(variable_) + "'",
                          start);
  }
  return variable_ = meant;
}

std::string_view Scanner::accept_file(bool in_call) {
  const std::string_view text = rest();
  const bool quoted = text.size() > 1 && ((text[0] == '@' && is_quote(text[1])) ||
                                          (is_quote(text[0]) && text[1] == '@'));
  if (!quoted && !next_is('@')) {
    return {};
  }
  const std::size_t start = quoted ? 2 : 1;
  const std::size_t end =
      quoted ? text.find(text[text[0] == '@' ? 1 : 0], start)
             : std::min(text.find_first_of(in_call ? " \t\n\v\f\r)," : " \t\n\v\f\r)", start),
                        text.size());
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
  if (const std::string_view command = command_at(rest()); !command.empty()) {
    return "the LaTeX command " + std::string(command);
  }
  const char c = rest().front();
  return describe(rest()) +
         (language_ == Language::polynomial ? polynomial_hint(c) : integer_hint(c));
}

mpz_class number_value(std::string_view number, const Options& options) {
  mpz_class value;
  if (std::ranges::all_of(number, is_digit)) {
    integer::from_text(value.get_mpz_t(), number, 10, &options);
  } else {
    integer::from_text(value.get_mpz_t(), bare_digits(number), has_hex_prefix(number) ? 16 : 10,
                       &options);
  }
  return value;
}

}  // namespace nttmul::detail
