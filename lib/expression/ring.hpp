// The two things done with a parsed polynomial: check it against the limits, and evaluate it.
#pragma once

#include <nttmul/ring.hpp>
#include <span>
#include <vector>

#include "expression/pexpr.hpp"

namespace nttmul::detail {

/// Throws ExpressionError at the first node whose degree or size may exceed a limit. Returns the
/// estimated bytes of each node's value.
std::vector<std::size_t> check_limits(const Pexpr& expression, const RingOptions& options);

/// The normal form of each side. `options` are for every product that ring.product does not take.
/// Their progress goes by the sizes from check_limits.
std::vector<NormalForm> pexpr2poly(Pexpr expression, std::span<const std::size_t> sizes,
                                   const RingOptions& ring, const Options& options);

}  // namespace nttmul::detail
