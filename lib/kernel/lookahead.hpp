// Prefetching of the next subtrees, spread over the kernels that work on the present ones. Memory
// serves a steady trickle for free, and stalls the core on a burst.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

template <Lanes L>
class Lookahead {
 public:
  Lookahead() = default;

  /// The same range of words past a and past b.
  NTTMUL_INLINE Lookahead(const Word* a, const Word* b, Range words) : a_(a), b_(b), left_(words) {}

  /// One array, at twice the pace.
  NTTMUL_INLINE Lookahead(const Word* a, Range words)
      : a_(a), b_(a + block_words), left_(words), step_(2 * block_words) {}

  NTTMUL_INLINE void fetch(int steps) {
    if (left_.begin >= left_.end) return;
    NTTMUL_UNROLL for (int i = 0; i < steps; ++i, left_.begin += step_) {
      L::prefetch(a_, left_.begin * sizeof(Word));
      L::prefetch(b_, left_.begin * sizeof(Word));
    }
  }

 private:
  const Word* a_ = nullptr;
  const Word* b_ = nullptr;
  Range left_;
  std::size_t step_ = block_words;
};

}  // namespace nttmul::detail
