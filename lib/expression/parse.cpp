// Both languages have
//   sum    = term {sign term}
//   term   = {sign} factor {"*" {sign} factor}
// Polynomials may omit a "*" that is not before a digit, and have
//   text   = sum [("=" | "==") sum]
//   factor = (digits | "X" | "x" | "(" sum ")") [("^" | "**") (digits | "(" digits ")")]
// Integers have "/" and "%" beside "*", and
//   text   = sum
//   factor = atom ["!"] [("^" | "**") {sign} factor]
//   atom   = number | file | "(" sum ")" | function "(" sum {"," sum} ")"
#include <array>
#include <bit>
#include <charconv>
#include <string>
#include <utility>

#include "expression/parts.hpp"
#include "expression/pexpr.hpp"
#include "expression/scanner.hpp"

namespace nttmul::detail {
namespace {

struct Function {
  std::string_view name;
  Operation operation;
  const char* usage;
};

constexpr std::array<Function, 3> functions{
    {{"sqrt", Operation::sqrt, "sqrt takes one argument: sqrt(a)"},
     {"gcd", Operation::gcd, "gcd takes two arguments: gcd(a, b)"},
     {"powmod", Operation::powmod, "powmod takes three arguments: powmod(a, exponent, modulus)"}}};

class Parser : Scanner {
 public:
  Parser(std::string_view text, Language language, std::size_t max_nesting)
      : Scanner(text, language),
        polynomial_(language == Language::polynomial),
        max_nesting_(max_nesting) {}

  Pexpr parse() && {
    side();
    if (polynomial_ && (accept("==") || accept("="))) {
      side();
      if (next_is("=")) {
        fail("an identity has only one '='");
      }
    }
    if (next_is(")")) {
      fail("this ')' closes nothing");
    }
    if (!at_end()) {
      fail_expecting("an operator");
    }
    return std::move(nodes_);
  }

 private:
  /// A division or a power whose right operand is being read.
  struct Pending {
    Operation operation;
    std::size_t offset;
    bool negative = false;  ///< whether that operand has had an odd number of minus signs
  };

  /// A sum that is being read: a whole side, or the inside of parentheses.
  struct Group {
    std::size_t start = 0;
    const Function* function = nullptr;  ///< if the parentheses are a call's
    std::size_t function_start = 0;
    std::size_t commas = 0;
    std::size_t terms = 0;
    std::size_t term_start = 0;
    std::size_t factors = 0;  ///< of the current term, since its last division
    std::size_t factor_start = 0;
    /// Whether the term's other factors have had an odd number of minus signs. Division truncates,
    /// so the sign of a dividend may wait for the end of the term too.
    bool negative = false;
    std::vector<Pending> pending{};
  };

  void side() {
    groups_.push_back({.start = offset()});
    do {
      open_groups();
      atom();
    } while (close_groups() || infix());
    if (groups_.size() > 1) {
      if (!at_end() && !(polynomial_ && next_is("="))) {
        fail_expecting("an operator or ')'");
      }
      throw ExpressionError(NTTMUL_ERROR_ARGUMENT, "this '(' is never closed",
                            groups_.back().start);
    }
    end_group();
  }

  /// Reads the signs, the parentheses and the names of functions before an atom.
  void open_groups() {
    while (true) {
      Group& group = groups_.back();
      if (group.pending.empty()) {
        group.factor_start = offset();
        group.term_start = group.factors == 0 ? offset() : group.term_start;
      }
      if (accept("-") || accept(minus_sign)) {
        bool& negative = group.pending.empty() ? group.negative : group.pending.back().negative;
        negative = !negative;
      } else if (next_is("(") || (!polynomial_ && !next_word().empty())) {
        open_group();
      } else if (!accept("+")) {
        return;
      }
    }
  }

  void open_group() {
    const std::size_t function_start = offset();
    const Function* function = next_is("(") ? nullptr : &function_name();
    if (groups_.size() > max_nesting_) {
      fail("parentheses nest deeper than the limit of " + std::to_string(max_nesting_),
           NTTMUL_ERROR_TOO_LARGE);
    }
    groups_.push_back({.start = offset(), .function = function, .function_start = function_start});
    if (!accept("(")) {
      fail_expecting("'(' after the function's name");
    }
  }

  const Function& function_name() {
    const std::string_view word = next_word();
    for (const Function& function : functions) {
      if (word == function.name) {
        advance(word.size());
        return function;
      }
    }
    fail("unknown name '" + std::string(word) +
         "' (the functions are sqrt, gcd and powmod; hex needs 0x, and a file @)");
  }

  void atom() {
    const std::size_t start = offset();
    if (const std::string_view number = next_number(); !number.empty()) {
      nodes_.push_back({Operation::constant, start, number});
      advance(number.size());
    } else if (polynomial_) {
      if (!accept("X") && !accept("x")) {
        fail_expecting("a number, X or '('");
      }
      nodes_.push_back({Operation::x, start});
    } else {
      const std::string_view name = accept_file(groups_.back().function != nullptr);
      if (name.empty()) {
        fail_expecting("a number, @FILE, a function or '('");
      }
      nodes_.push_back({Operation::file, start, name});
    }
  }

  /// Reads what follows an atom, up to an infix operator. True if it stops at an exponent instead.
  bool close_groups() {
    while (!postfix()) {
      end_factor();
      if (groups_.size() == 1 || !accept(")")) {
        return false;
      }
      end_group();
    }
    return true;
  }

  /// True if an exponent is still to be read.
  bool postfix() {
    if (const std::size_t mark = offset(); !polynomial_ && accept("!")) {
      if (next_is("!")) {
        fail("'!!' might mean the double factorial: write (n!)! for a factorial's factorial");
      }
      nodes_.push_back({Operation::factorial, mark});
    }
    const std::size_t caret = offset();
    if (!accept("^") && !accept("**")) {
      return false;
    }
    if (polynomial_) {
      nodes_.push_back({Operation::fixed_power, caret, {}, fixed_exponent()});
      return false;
    }
    groups_.back().pending.push_back({Operation::power, caret});
    return true;
  }

  std::uint64_t fixed_exponent() {
    const bool enclosed = accept("(");
    const std::string_view number = next_number();
    if (number.empty()) {
      fail_expecting("a natural number as the exponent");
    }
    std::uint64_t value = 0;
    if (std::from_chars(number.data(), number.data() + number.size(), value).ec != std::errc{}) {
      fail("an exponent must be below the limit of 2^64", NTTMUL_ERROR_TOO_LARGE);
    }
    advance(number.size());
    if (enclosed && !accept(")")) {
      fail_expecting("')' after the exponent, which must be a plain number");
    }
    if (next_is("^") || next_is("**")) {
      fail("a power of a power is ambiguous: write (a^m)^n");
    }
    return value;
  }

  /// Whether another factor, term or argument follows. A sign is left for open_groups.
  bool infix() {
    if (next_is("+") || next_is("-") || next_is(minus_sign)) {
      end_term();
      return true;
    }
    if (accept("*")) {
      return true;
    }
    if (polynomial_) {
      return next_is("(") || next_is("X") || next_is("x");
    }
    Group& group = groups_.back();
    if (next_is("/") || next_is("%")) {
      end_product();
      group.pending.push_back(
          {next_is("/") ? Operation::quotient : Operation::remainder, offset()});
    } else if (group.function != nullptr && next_is(",")) {
      end_sum();
      ++group.commas;
    } else {
      return false;
    }
    advance(1);
    return true;
  }

  void end_factor() {
    Group& group = groups_.back();
    for (; !group.pending.empty(); group.pending.pop_back()) {
      const Pending& pending = group.pending.back();
      if (pending.negative) {
        nodes_.push_back({Operation::opposite, pending.offset});
      }
      nodes_.push_back({pending.operation, pending.offset});
    }
    pair_up(Operation::product, ++group.factors, group.factor_start);
  }

  void end_product() {
    Group& group = groups_.back();
    join_rest(Operation::product, std::exchange(group.factors, 0), group.term_start);
  }

  void end_term() {
    end_product();
    Group& group = groups_.back();
    if (std::exchange(group.negative, false)) {
      nodes_.push_back({Operation::opposite, group.term_start});
    }
    pair_up(Operation::sum, ++group.terms, group.term_start);
  }

  void end_sum() {
    end_term();
    Group& group = groups_.back();
    join_rest(Operation::sum, std::exchange(group.terms, 0), group.start);
  }

  void end_group() {
    end_sum();
    if (const Group& group = groups_.back(); group.function != nullptr) {
      if (group.commas + 1 != arity(group.function->operation)) {
        throw ExpressionError(NTTMUL_ERROR_ARGUMENT, group.function->usage, group.function_start);
      }
      nodes_.push_back({group.function->operation, group.function_start});
    }
    groups_.pop_back();
  }

  /// After `count` operands, the stack holds one partial result for each set bit of `count`.
  void pair_up(Operation operation, std::size_t count, std::size_t place) {
    nodes_.insert(nodes_.end(), std::countr_zero(count), {operation, place});
  }
  void join_rest(Operation operation, std::size_t count, std::size_t place) {
    nodes_.insert(nodes_.end(), std::popcount(count) - 1, {operation, place});
  }

  bool polynomial_;
  std::size_t max_nesting_;
  std::vector<Group> groups_;
  Pexpr nodes_;
};

void convert_constants(Pexpr& nodes, const Options& options) {
  std::size_t digits = 0;
  for (const PexprNode& node : nodes) {
    digits += node.operation == Operation::constant ? node.token.size() : 0;
  }
  Parts parts(options, digits);
  for (PexprNode& node : nodes) {
    if (node.operation == Operation::constant) {
      node.constant = number_value(node.token, parts.next(node.token.size()));
    }
  }
}

}  // namespace

Pexpr parse_pexpr(std::string_view text, Language language, std::size_t max_nesting,
                  const Options& conversion) {
  Pexpr nodes = Parser(text, language, max_nesting).parse();
  convert_constants(nodes, conversion);
  return nodes;
}

}  // namespace nttmul::detail
