// The paper's pexpr, widened to hold the expressions of both `ring` and `calc`, and its parser.
#pragma once

#include <cstddef>
#include <cstdint>
#include <nttmul/ring.hpp>
#include <string_view>
#include <vector>

namespace nttmul::detail {

enum class Language { polynomial, integer };

enum class Operation {
  // In both languages.
  constant,
  opposite,
  sum,
  product,
  // In polynomials. The paper's X^n is widened to a power of anything.
  x,
  fixed_power,
  // In integers.
  file,
  quotient,
  remainder,
  power,
  factorial,
  sqrt,
  gcd,
  powmod,
};

/// How many operands it takes from the stack.
constexpr std::size_t arity(Operation operation) {
  switch (operation) {
    case Operation::constant:
    case Operation::x:
    case Operation::file:
      return 0;
    case Operation::opposite:
    case Operation::fixed_power:
    case Operation::factorial:
    case Operation::sqrt:
      return 1;
    case Operation::powmod:
      return 3;
    default:
      return 2;
  }
}

struct PexprNode {
  Operation operation;
  std::size_t offset;          ///< in the text
  std::string_view token{};    ///< a constant as it is written, or the name of a file
  std::uint64_t exponent = 0;  ///< of a fixed power
  mpz_class constant{};        ///< never negative
};

/// Nodes in postfix order, so that no depth of nesting needs recursion. Running them on a stack
/// leaves one value for an expression, and two for an identity.
using Pexpr = std::vector<PexprNode>;

/// Long sums and products come out as balanced trees: a term takes part in log n operations.
/// The nodes refer to the text. Constants are converted, under `conversion`, only once the whole
/// text is known to be well formed.
Pexpr parse_pexpr(std::string_view text, Language language, std::size_t max_nesting,
                  const Options& conversion);

/// The variable of a polynomial that parse_pexpr accepts; empty if it has none.
std::string_view first_variable(std::string_view text);

}  // namespace nttmul::detail
