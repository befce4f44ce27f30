// What stops an integer expression: an operand outside an operation's domain, or a result that
// does not fit. Each check throws ExpressionError, and only for what its operands make certain.
#pragma once

#include <algorithm>
#include <climits>
#include <span>

#include "expression/calc.hpp"
#include "expression/estimate.hpp"

namespace nttmul::detail {

/// GMP allots a few limbs more than a result has, and aborts if that exceeds an int.
inline constexpr double max_mpz_bits = (INT_MAX - 64.0) * GMP_NUMB_BITS;

/// The bytes that an integer is sure to take.
inline double least_bytes(const Estimate& e) { return std::max(e.log_least, 0.0) / 8; }

/// In both, an operand of the step is null if only its estimate is known.
void check_domain(const PexprNode& node, const Step& step, std::span<const Estimate> operands);

/// `held` is the bytes of all the values that exist, the operands among them.
void check_room(const PexprNode& node, const Step& step, std::span<const Estimate> operands,
                const Estimate& result, double held, const CalcOptions& options);

/// That the caller has room to write out the value of the last node.
void check_output(const PexprNode& node, const Estimate& result, const CalcOptions& options);

}  // namespace nttmul::detail
