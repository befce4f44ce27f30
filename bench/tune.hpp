// What the two halves of nttmul-tune share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "backend/backend.hpp"

namespace nttmul::bench {

/// The least size from which `wins` holds for several steps of 4% in a row, or else `high`.
inline std::size_t crossover(std::size_t low, std::size_t high,
                             const std::function<bool(std::size_t)>& wins) {
  constexpr int needed = 6;
  std::size_t first = low;
  int streak = 0;
  for (std::size_t n = low; n < high && streak < needed;) {
    streak = wins(n) ? streak + 1 : 0;
    n += 1 + n / 25;
    if (streak == 0) first = n;
  }
  return std::min(first, high);
}

/// Measures where each operation leaves GMP, with the back end's products as they are tuned now,
/// and prints that as lib/plan/tuning.hpp has it.
void tune_arithmetic(const detail::Backend& backend);

}  // namespace nttmul::bench
