// A polynomial is refused if the upper bound on its degree or its size exceeds a limit.
#include <algorithm>
#include <cmath>
#include <string>

#include "expression/estimate.hpp"
#include "expression/ring.hpp"
#include "runtime/float_scope.hpp"

namespace nttmul::detail {
namespace {

/// A Term, and the least block that its limbs take from the allocator.
constexpr double bytes_per_term = sizeof(Term) + 32;

/// Whatever the options say, degrees stay exact in a double and their sums fit a std::size_t.
constexpr std::size_t highest_degree = std::size_t{1} << 48;

double bytes(const Estimate& e) { return e.terms * bytes_per_term + e.bits / 8; }

}  // namespace

std::vector<std::size_t> check_limits(const Pexpr& expression, const RingOptions& options) {
  const FloatScope scope(true);
  const std::size_t max_degree = std::min(options.max_degree, highest_degree);
  std::vector<Estimate> stack;
  std::vector<std::size_t> sizes;
  sizes.reserve(expression.size());
  double held = 0;
  for (const PexprNode& node : expression) {
    const std::size_t count = arity(node.operation);
    const Estimate result = estimate(node, std::span(stack).last(count));
    for (std::size_t i = 0; i < count; ++i) {
      held -= bytes(stack.back());
      stack.pop_back();
    }
    if (result.degree > static_cast<double>(max_degree)) {
      throw ExpressionError(NTTMUL_ERROR_TOO_LARGE,
                            "the degree exceeds the limit of " + std::to_string(max_degree),
                            node.offset);
    }
    stack.push_back(result);
    held += bytes(result);
    if (held > static_cast<double>(options.max_bytes)) {
      throw ExpressionError(NTTMUL_ERROR_TOO_LARGE,
                            "the result's estimated size, " + mpz_class(std::ceil(held)).get_str() +
                                " bytes, exceeds the limit of " + std::to_string(options.max_bytes),
                            node.offset);
    }
    sizes.push_back(static_cast<std::size_t>(std::min(bytes(result), 0x1p36)));  // to be summed
  }
  return sizes;
}

}  // namespace nttmul::detail
