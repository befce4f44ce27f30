// Steps whose transfers overlap the work on their neighbours.
#pragma once

#include <cstddef>

namespace nttmul::detail {

/// load(k), work(k) and save(k) for each step k, in the slot k % slots, of one or two. Loading and
/// saving only begin transfers, and wait() returns when all have ended. At most one save and one
/// load are under way, and the load must not overtake that save where they share words.
template <class Load, class Work, class Save, class Wait>
void run_pipeline(std::size_t steps, std::size_t slots, const Load& load, const Work& work,
                  const Save& save, const Wait& wait) {
  load(0);
  wait();
  for (std::size_t step = 0; step < steps; ++step) {
    const bool is_last = step + 1 == steps;
    if (slots == 2 && step != 0) save(step - 1);
    if (slots == 2 && !is_last) load(step + 1);
    work(step);
    wait();
    if (slots == 2 && !is_last) continue;
    save(step);
    if (!is_last) load(step + 1);
    wait();
  }
}

}  // namespace nttmul::detail
