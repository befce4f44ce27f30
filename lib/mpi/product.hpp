// One product over the ranks: they agree on the operands and a plan, and then run the driver.
#pragma once

#include <functional>

#include "mpi/exchange.hpp"
#include "multiply/context.hpp"

namespace nttmul::detail {

/// Collective. `result` gives this rank's block of a product of so many limbs, or throws. Returns
/// the bytes that this rank sent to others.
std::size_t multiply_spread(const Group& group, const std::function<Limbs(std::size_t)>& result,
                            ConstLimbs a, ConstLimbs b, const Options& options,
                            std::size_t chunk_words = max_message_words);

}  // namespace nttmul::detail
