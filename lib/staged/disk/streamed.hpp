// A product of files in one pass: b stays in memory, and pieces of a stream past it.
#pragma once

#include "staged/disk/file_store.hpp"

namespace nttmul::detail {

/// It uses no scratch file, and no callback of the context.
void multiply_streamed(const StreamedPlan& plan, const ProductFiles& files, const Context& context);

}  // namespace nttmul::detail
