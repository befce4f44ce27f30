#pragma once

#include <cstdio>
#include <cstdlib>

namespace nttmul::test {

/// Stops the fuzzer, which keeps the input.
inline void require(bool holds, const char* claim) {
  if (!holds) {
    static_cast<void>(std::fprintf(stderr, "false: %s\n", claim));
    std::abort();
  }
}

}  // namespace nttmul::test
