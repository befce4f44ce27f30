// Prefetching of the next subtrees, spread over the kernels that work on the present ones. Memory
// serves a steady trickle for free, and stalls the core on a burst.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

template <Lanes L>
class Lookahead {
 public:
  Lookahead() = default;

  NTTMUL_INLINE explicit Lookahead(Upcoming upcoming)
      : upcoming_(upcoming), left_(upcoming.piece_words) {}

  /// A line of each array.
  NTTMUL_INLINE void fetch() {
    if (upcoming_.pieces == 0) return;
    L::prefetch(upcoming_.a, done_ * sizeof(Word));
    L::prefetch(upcoming_.b, done_ * sizeof(Word));
    done_ += block_words;
    left_ -= block_words;
    if (left_ != 0) return;
    left_ = upcoming_.piece_words;
    done_ += upcoming_.piece_stride - left_;
    --upcoming_.pieces;
  }

 private:
  Upcoming upcoming_;
  std::size_t done_ = 0;  // words past the start
  std::size_t left_ = 0;  // of the piece
};

}  // namespace nttmul::detail
