// The memory limit that an operation will need, found before its operands are known.
#pragma once

#include <cstddef>
#include <span>

#include "expression/calc_step.hpp"
#include "expression/estimate.hpp"

namespace nttmul::detail {

/// The least limit for `perform`. An operand that is null is taken to be as large as its estimate
/// allows. 0 if it needs none, or if such operands and their result exceed `room` bytes.
std::size_t least_limit_of(Step step, std::span<const Estimate> operands, const Estimate& result,
                           bool with_rest, const Options& options, double room);

}  // namespace nttmul::detail
