// Where the library stops handing products to GMP.
#pragma once

#include <algorithm>

#include "backend/backend.hpp"
#include "plan/plan.hpp"

namespace nttmul::detail {

/// Whether the back end in use has a faster way than GMP for these sizes, in either order.
inline bool beats_gmp(std::size_t an, std::size_t bn, bool square) {
  const Tuning& tuning = active_backend().tuning;
  const auto [shorter, longer] = std::minmax(an, bn);
  return prefers_schoolbook(longer, shorter, square, tuning) ||
         prefers_transform(longer, shorter, square, tuning);
}

}  // namespace nttmul::detail
