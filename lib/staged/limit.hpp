// The limit on the size of a staged product.
#pragma once

#include <nttmul/disk.hpp>
#include <string>

namespace nttmul::detail {

inline void check_staged_sizes(std::size_t an, std::size_t bn) {
  if (an <= max_staged_limbs && bn <= max_staged_limbs - an) return;
  throw Error(NTTMUL_ERROR_TOO_LARGE, "operands of " + std::to_string(an) + " and " +
                                          std::to_string(bn) +
                                          " limbs are too large: the limit is " +
                                          std::to_string(max_staged_limbs) + " together");
}

}  // namespace nttmul::detail
