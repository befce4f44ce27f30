// A product of files in one pass: b stays in memory, and pieces of a stream past it.
#pragma once

#include "staged/disk/file_store.hpp"

namespace nttmul::detail {

/// It uses no scratch file.
void multiply_in_one_pass(const OnePassPlan& plan, const ProductFiles& files,
                          const Context& context);

}  // namespace nttmul::detail
