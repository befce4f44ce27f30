// The two things done with a parsed polynomial: check it against the limits, and evaluate it.
#pragma once

#include <nttmul/ring.hpp>
#include <vector>

#include "expression/pexpr.hpp"

namespace nttmul::detail {

/// Throws ExpressionError at the first node whose degree or size may exceed a limit.
void check_limits(const Pexpr& expression, const RingOptions& options);

/// The normal form of each side. Needs options.product.
std::vector<NormalForm> pexpr2poly(Pexpr expression, const RingOptions& options);

}  // namespace nttmul::detail
