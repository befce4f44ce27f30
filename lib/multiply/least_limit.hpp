// For work that is made of several calls. Its error must name a memory limit that suits them all.
#pragma once

#include "multiply/context.hpp"

namespace nttmul::detail {

/// The least memory limit of call(options), which is 0 if it needs none. A call refuses a limit
/// before it starts, so only one that needs none is carried out.
template <class Call>
std::size_t least_limit(const Options& options, const Call& call) {
  Options probe{.threads = options.threads, .memory_limit = 1};
  if (has_callbacks(&options)) probe.cancelled = [] { return false; };  // as they change the plan
  try {
    call(probe);
  } catch (const MemoryLimitError& error) {
    return error.least();
  }
  return 0;
}

}  // namespace nttmul::detail
