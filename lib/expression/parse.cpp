//   text   = sum [("=" | "==") sum]
//   sum    = term {sign term}
//   term   = {sign} factor {"*" {sign} factor | factor that does not start with a digit}
//   factor = (digits | "X" | "x" | "(" sum ")") [("^" | "**") (digits | "(" digits ")")]
#include <algorithm>
#include <bit>
#include <charconv>
#include <string>
#include <utility>

#include "expression/pexpr.hpp"

namespace nttmul::detail {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr std::string_view spaces = " \t\n\v\f\r";
constexpr std::string_view minus_sign = "\xe2\x88\x92";  // U+2212

class Parser {
 public:
  Parser(std::string_view text, std::size_t max_nesting) : text_(text), max_nesting_(max_nesting) {}

  Pexpr parse() && {
    advance(0);
    side();
    if (accept("==") || accept("=")) {
      side();
    }
    if (next_is("=")) {
      fail("an identity has only one '='");
    }
    if (offset_ < text_.size()) {
      fail(next_is(")") ? "this ')' closes nothing" : expected("an operator"));
    }
    return std::move(nodes_);
  }

 private:
  /// A sum that is being read: a whole side, or the inside of parentheses.
  struct Group {
    std::size_t start = 0;
    std::size_t terms = 0;
    std::size_t term_start = 0;
    std::size_t factors = 0;  ///< of the current term
    bool negative = false;    ///< whether the current term has had an odd number of minus signs
  };

  void side() {
    groups_.push_back({.start = offset_});
    do {
      open_groups();
      const std::size_t start = offset_;
      atom();
      end_factor(start);
      while (groups_.size() > 1 && accept(")")) {
        end_factor(end_group());
      }
    } while (infix());
    if (groups_.size() > 1) {
      if (offset_ < text_.size() && !next_is("=")) {
        fail(expected("an operator or ')'"));
      }
      throw ExpressionError(NTTMUL_ERROR_ARGUMENT, "this '(' is never closed",
                            groups_.back().start);
    }
    end_group();
  }

  /// Reads the signs and the parentheses before an atom.
  void open_groups() {
    while (true) {
      Group& group = groups_.back();
      if (group.factors == 0) {
        group.term_start = offset_;
      }
      if (accept("-") || accept(minus_sign)) {
        group.negative = !group.negative;
      } else if (next_is("(")) {
        if (groups_.size() > max_nesting_) {
          fail("parentheses nest deeper than the limit of " + std::to_string(max_nesting_),
               NTTMUL_ERROR_TOO_LARGE);
        }
        groups_.push_back({.start = offset_});
        advance(1);
      } else if (!accept("+")) {
        return;
      }
    }
  }

  void atom() {
    const std::size_t start = offset_;
    if (accept("X") || accept("x")) {
      nodes_.push_back({Operation::x, start});
      return;
    }
    const std::string_view number = next_digits();
    if (number.empty()) {
      fail(expected("a number, X or '('"));
    }
    nodes_.push_back({Operation::constant, start, 0, mpz_class(std::string(number), 10)});
    advance(number.size());
  }

  std::uint64_t exponent() {
    const bool enclosed = accept("(");
    const std::string_view number = next_digits();
    if (number.empty()) {
      fail(expected("a natural number as the exponent"));
    }
    std::uint64_t value = 0;
    if (std::from_chars(number.data(), number.data() + number.size(), value).ec != std::errc{}) {
      fail("an exponent must be below the limit of 2^64", NTTMUL_ERROR_TOO_LARGE);
    }
    advance(number.size());
    if (enclosed && !accept(")")) {
      fail(expected("')' after the exponent, which must be a plain number"));
    }
    if (next_is("^") || next_is("**")) {
      fail("a power of a power is ambiguous: write (a^m)^n");
    }
    return value;
  }

  /// Whether another factor or term follows. A sign is left for open_groups.
  bool infix() {
    if (next_is("+") || next_is("-") || next_is(minus_sign)) {
      end_term();
      return true;
    }
    return accept("*") || next_is("(") || next_is("X") || next_is("x");
  }

  void end_factor(std::size_t start) {
    const std::size_t caret = offset_;
    if (accept("^") || accept("**")) {
      nodes_.push_back({Operation::power, caret, exponent()});
    }
    pair_up(Operation::product, ++groups_.back().factors, start);
  }

  void end_term() {
    Group& group = groups_.back();
    join_rest(Operation::product, std::exchange(group.factors, 0), group.term_start);
    if (std::exchange(group.negative, false)) {
      nodes_.push_back({Operation::opposite, group.term_start});
    }
    pair_up(Operation::sum, ++group.terms, group.term_start);
  }

  /// Returns where the group started.
  std::size_t end_group() {
    end_term();
    const Group group = groups_.back();
    groups_.pop_back();
    join_rest(Operation::sum, group.terms, group.start);
    return group.start;
  }

  /// After `count` operands, the stack holds one partial result for each set bit of `count`.
  void pair_up(Operation operation, std::size_t count, std::size_t offset) {
    nodes_.insert(nodes_.end(), std::countr_zero(count), {operation, offset});
  }
  void join_rest(Operation operation, std::size_t count, std::size_t offset) {
    nodes_.insert(nodes_.end(), std::popcount(count) - 1, {operation, offset});
  }

  /// Keeps offset_ at the start of a token, or at the end.
  void advance(std::size_t bytes) {
    offset_ = std::min(text_.find_first_not_of(spaces, offset_ + bytes), text_.size());
  }

  [[nodiscard]] bool next_is(std::string_view token) const {
    return text_.substr(offset_).starts_with(token);
  }

  [[nodiscard]] std::string_view next_digits() const {
    const std::string_view rest = text_.substr(offset_);
    return rest.substr(0, rest.find_first_not_of(digits));
  }

  bool accept(std::string_view token) {
    const bool found = next_is(token);
    if (found) {
      advance(token.size());
    }
    return found;
  }

  [[nodiscard]] std::string expected(const std::string& what) const {
    return "expected " + what + ", found " + describe_next();
  }

  [[nodiscard]] std::string describe_next() const {
    if (offset_ == text_.size()) {
      return "the end";
    }
    const char c = next_is(minus_sign) ? '-' : text_[offset_];
    if (c < '!' || c > '~') {
      return "a character that is not printable ASCII";
    }
    const std::string quoted{'\'', c, '\''};
    if (c == '.' || c == ',' || c == '/') {
      return quoted + " (constants are integers, and there is no division)";
    }
    const bool other_letter =
        (c >= 'a' && c <= 'z' && c != 'x') || (c >= 'A' && c <= 'Z' && c != 'X');
    return quoted + (other_letter ? " (the only variable is X)" : "");
  }

  [[noreturn]] void fail(const std::string& cause,
                         nttmul_status status = NTTMUL_ERROR_ARGUMENT) const {
    throw ExpressionError(status, cause, offset_);
  }

  std::string_view text_;
  std::size_t max_nesting_;
  std::size_t offset_ = 0;
  std::vector<Group> groups_;
  Pexpr nodes_;
};

}  // namespace

Pexpr parse_pexpr(std::string_view text, std::size_t max_nesting) {
  return Parser(text, max_nesting).parse();
}

}  // namespace nttmul::detail
