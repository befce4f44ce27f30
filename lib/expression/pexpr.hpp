// The paper's pexpr, and the three things done with one: parse, check against limits, evaluate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <nttmul/ring.hpp>
#include <string_view>
#include <vector>

namespace nttmul::detail {

/// The paper's constructors, with its X^n widened to a power of anything.
enum class Operation { constant, x, opposite, power, sum, product };

struct PexprNode {
  Operation operation;
  std::size_t offset;  ///< in the text
  std::uint64_t exponent = 0;
  mpz_class constant{};  ///< never negative
};

/// Nodes in postfix order, so that no depth of nesting needs recursion. Running them on a stack
/// leaves one polynomial for an expression, and two for an identity.
using Pexpr = std::vector<PexprNode>;

/// Long sums and products come out as balanced trees: a term takes part in log n operations.
Pexpr parse_pexpr(std::string_view text, std::size_t max_nesting);

/// Throws ExpressionError at the first node whose degree or size may pass a limit.
void check_limits(const Pexpr& expression, const RingOptions& options);

/// The normal form of each side. Needs options.product.
std::vector<NormalForm> pexpr2poly(Pexpr expression, const RingOptions& options);

}  // namespace nttmul::detail
