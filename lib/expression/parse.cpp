// Both languages have these rules; expression/notation.hpp has the spellings of each token.
//   sum    = term {sign term}
//   term   = {sign} factor {"*" {sign} factor}
//   group  = "(" sum ")" | "{" sum "}"
// LaTeX does not show braces, so unless they are an exponent they must hold just one factor.
// Polynomials may omit a "*" that is not before a digit or at a line break, and have
//   text   = sum ["=" sum] [";"]
//   factor = (digits | variable | group) [superscript | "^" (digits | group)]
// Integers have "/" and "%" beside "*", and
//   text   = sum [";"]
//   factor = atom ["!"] [superscript | "^" {sign} factor]
//   atom   = number | file | group | function "(" sum {"," sum} ")"
#include <array>
#include <bit>
#include <span>
#include <string>
#include <utility>

#include "expression/display.hpp"
#include "expression/exponent.hpp"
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
    if (polynomial_ && accept('=')) {
      side();
      if (next_is('=')) {
        fail("an identity has only one '='");
      }
    }
    if (next_is(')') || next_is('}')) {
      fail(next_is(')') ? "this ')' closes nothing" : "this '}' closes nothing");
    }
    if (accept(';') && !at_end()) {
      fail("only one expression is read, and nothing may follow its ';'");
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
    std::size_t operand_start = 0;
    std::size_t first_node = 0;  ///< of that operand
  };

  /// A sum that is being read: a whole side, or the inside of parentheses or braces.
  struct Group {
    std::size_t start = 0;
    std::size_t depth = 0;
    char closer = ')';
    bool in_exponent = false;
    bool single_factor = false;          ///< whether it may hold no more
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
    if (const Group& group = groups_.back(); groups_.size() > 1) {
      if (!at_end() && !(polynomial_ && next_is('='))) {
        fail_expecting(std::string("an operator or '") + group.closer + '\'');
      }
      throw ExpressionError(
          NTTMUL_ERROR_ARGUMENT,
          group.closer == ')' ? "this '(' is never closed" : "this '{' is never closed",
          group.start);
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
      if (group.pending.empty() && (next_is('-') || next_is('+'))) {
        refuse_in_single_factor();
      }
      if (accept('-')) {
        bool& negative = group.pending.empty() ? group.negative : group.pending.back().negative;
        negative = !negative;
      } else if (next_is('(') || next_is('{') || (!polynomial_ && !next_word().empty())) {
        open_group();
      } else if (!accept('+')) {
        return;
      }
    }
  }

  void open_group() {
    const std::size_t function_start = offset();
    const Function* function = next_word().empty() ? nullptr : &function_name();
    const Group& outer = groups_.back();
    const bool exponent =
        !outer.pending.empty() && outer.pending.back().operation == Operation::power;
    const bool braces = function == nullptr && next_is('{');
    // The parentheses of X^(2) are no deeper than X^2.
    const std::size_t depth = outer.depth + (polynomial_ && exponent && !outer.in_exponent ? 0 : 1);
    if (depth > max_nesting_) {
      fail("parentheses nest deeper than the limit of " + std::to_string(max_nesting_),
           NTTMUL_ERROR_TOO_LARGE);
    }
    groups_.push_back({.start = offset(),
                       .depth = depth,
                       .closer = braces ? '}' : ')',
                       .in_exponent = exponent || outer.in_exponent,
                       .single_factor = braces && !exponent,
                       .function = function,
                       .function_start = function_start});
    if (!accept(braces ? '{' : '(')) {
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
    if (const std::string_view number = accept_number(); !number.empty()) {
      nodes_.push_back({Operation::constant, start, number});
    } else if (polynomial_) {
      if (accept_variable().empty()) {
        fail_expecting("a number, a variable or '('");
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
      if (groups_.size() == 1 || !accept(groups_.back().closer)) {
        return false;
      }
      if (groups_.back().closer == '}' && !groups_.back().single_factor && next_is('!')) {
        fail("a factorial after an exponent in braces is ambiguous: write (a^n)! or a^(n!)");
      }
      end_group();
    }
    return true;
  }

  /// True if an exponent is still to be read.
  bool postfix() {
    std::vector<Pending>& pending = groups_.back().pending;
    if (polynomial_ && !pending.empty()) {
      end_exponent();
      return false;
    }
    if (const std::size_t mark = offset(); !polynomial_ && accept('!')) {
      if (next_is('!')) {
        fail("'!!' might mean the double factorial: write (n!)! for a factorial's factorial");
      }
      nodes_.push_back({Operation::factorial, mark});
    }
    const std::size_t start = offset();
    const std::string_view superscript = next_superscript();
    if (superscript.empty() && !accept('^')) {
      return false;
    }
    pending.push_back({.operation = Operation::power,
                       .offset = start,
                       .operand_start = offset(),
                       .first_node = nodes_.size()});
    if (!superscript.empty()) {
      nodes_.push_back({Operation::constant, start, superscript});
      advance(superscript.size());
      end_exponent();
      return false;
    }
    if (polynomial_ && next_number().empty() && !next_is('(') && !next_is('{')) {
      fail_expecting("a natural number as the exponent");
    }
    return true;
  }

  /// After a superscript, or any exponent of a polynomial. The latter is replaced by its value.
  void end_exponent() {
    if (polynomial_) {
      const Pending power = groups_.back().pending.back();
      groups_.back().pending.pop_back();
      const std::uint64_t value =
          exponent_value(std::span(nodes_).subspan(power.first_node), power.operand_start);
      nodes_.erase(nodes_.begin() + static_cast<std::ptrdiff_t>(power.first_node), nodes_.end());
      nodes_.push_back({Operation::fixed_power, power.offset, {}, value});
    }
    if (next_is('^') || !next_superscript().empty()) {
      fail("a power of a power is ambiguous: write (a^m)^n or a^(m^n)");
    }
  }

  void refuse_in_single_factor() const {
    if (groups_.back().single_factor) {
      fail("LaTeX does not show braces, so they cannot group a sum or a product; use parentheses");
    }
  }

  /// Whether an operand follows, with no operator before it, and is a factor.
  [[nodiscard]] bool is_implied_product() const {
    const bool factor = next_is('(') || next_is('{') || !next_name().empty();
    if (const auto place = line_break(); place && (factor || !next_number().empty())) {
      throw ExpressionError(NTTMUL_ERROR_ARGUMENT,
                            "a line break between two operands is ambiguous: they might be two "
                            "expressions, or an exponent printed above its base; give one "
                            "expression, with '*' for a product and '^' for a power",
                            *place);
    }
    if (next_is('{')) {
      Scanner inside = *this;
      while (inside.accept('{')) {
      }
      return polynomial_ && inside.next_number().empty();  // 2{3} is typeset as 23
    }
    return polynomial_ && factor;
  }

  /// Whether another factor, term or argument follows. A sign is left for open_groups.
  bool infix() {
    if (next_is('+') || next_is('-')) {
      end_term();
      return true;
    }
    if (next_is('*') || is_implied_product()) {
      refuse_in_single_factor();
      accept('*');
      return true;
    }
    if (polynomial_) {
      return false;
    }
    Group& group = groups_.back();
    if (next_is('/') || next_is('%')) {
      refuse_in_single_factor();
      end_product();
      group.pending.push_back(
          {next_is('/') ? Operation::quotient : Operation::remainder, offset()});
    } else if (group.function != nullptr && next_is(',')) {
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
  if (const auto at = find_raised_exponent(text)) {
    throw ExpressionError(NTTMUL_ERROR_ARGUMENT,
                          "this looks like an exponent printed above its base, and the line break "
                          "hides that; write the expression on one line, with '^' for a power",
                          *at);
  }
  Pexpr nodes = Parser(text, language, max_nesting).parse();
  convert_constants(nodes, conversion);
  return nodes;
}

std::string_view first_variable(std::string_view text) {
  Scanner scanner(text, Language::polynomial);
  while (!scanner.at_end() && scanner.accept_variable().empty()) {
    if (const std::string_view number = scanner.next_number(); !number.empty()) {
      scanner.advance(number.size());
    } else {
      scanner.skip();
    }
  }
  return scanner.variable();
}

}  // namespace nttmul::detail
