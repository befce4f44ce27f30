// The engine's inner loops on their own, in the first-level cache.
#pragma once

#include "kernel/kernels.hpp"

namespace nttmul::bench {

/// Seconds for one block and one prime of a product.
struct RowTimes {
  double leaves;
  double level;  ///< of all three transforms, in a pass of Kernels::pass_levels
  double batch;  ///< all the passes of a subtree of batch_depth
};

RowTimes time_rows(const detail::Kernels& kernels);

}  // namespace nttmul::bench
