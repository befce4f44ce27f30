// Steps whose transfers overlap the work on their neighbours.
#pragma once

#include <cstddef>

namespace nttmul::detail {

/// load(k), work(k) and save(k) for each step k, in the slot k % slots, of one or two. Loading and
/// saving only begin transfers, and must keep a load from overtaking the save of the same words;
/// wait() returns when all have ended.
template <class Load, class Work, class Save, class Wait>
void run_pipeline(std::size_t steps, std::size_t slots, const Load& load, const Work& work,
                  const Save& save, const Wait& wait) {
  load(0);
  for (std::size_t step = 0; step < steps; ++step) {
    wait();
    if (slots == 2 && step != 0) save(step - 1);
    if (slots == 2 && step + 1 != steps) load(step + 1);
    work(step);
    if (slots == 1 || step + 1 == steps) save(step);
    if (slots == 1 && step + 1 != steps) load(step + 1);
  }
  wait();
}

}  // namespace nttmul::detail
