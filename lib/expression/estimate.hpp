// Bounds on the size of a subexpression, found without evaluating it. An integer is a polynomial
// of degree 0. Callers hold a FloatScope.
#pragma once

#include <cmath>
#include <optional>
#include <span>

#include "expression/pexpr.hpp"

namespace nttmul::detail {

struct Estimate {
  // Upper bounds, which assume that nothing cancels. Zero counts as one.
  double degree = 0;
  double terms = 1;
  double log_norm = 0;  ///< log2 of the sum of |coefficient|, which is submultiplicative
  double bits = 0;      ///< the sum of log2 |coefficient|; tighter where the sizes are uneven

  // What is certain of an integer, whatever cancels.
  double log_least = -HUGE_VAL;  ///< at most log2 |value|; not negative unless it may be zero
  int sign = 0;                  ///< 0 if the value is zero, or its sign is unknown
  std::optional<bool> is_odd{};
};

Estimate estimate(const mpz_class& value);

/// From the estimates of the node's operands. That of a file allows any integer.
Estimate estimate(const PexprNode& node, std::span<const Estimate> operands);

}  // namespace nttmul::detail
