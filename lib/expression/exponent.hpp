// The exponents of a polynomial, which are constant expressions.
#pragma once

#include <cstdint>
#include <span>

#include "expression/pexpr.hpp"

namespace nttmul::detail {

/// The value of the nodes, whose constants need not be converted. Throws ExpressionError, at
/// `offset` unless one node is at fault, if that is not a natural number below 2^64.
std::uint64_t exponent_value(std::span<const PexprNode> nodes, std::size_t offset);

}  // namespace nttmul::detail
