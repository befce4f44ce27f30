// Two or three levels of butterflies in one sweep over the data.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

/// (x, y) -> (x + wy, x - wy), all lifted. Raises the bound of x by 1.
template <Lanes L>
NTTMUL_INLINE void forward_butterfly(typename L::Vec& x, typename L::Vec& y, typename L::Factor w,
                                     const L& field) {
  const auto product = field.mul(y, w);
  y = x - product;
  x = x + product;
}

/// (x, y) -> (x + y, (x - y) w), all plain. Needs |x| + |y| <= 8; leaves |y| <= 1.
template <Lanes L>
NTTMUL_INLINE void inverse_butterfly(typename L::Vec& x, typename L::Vec& y, typename L::Factor w,
                                     const L& field) {
  const auto difference = field.lift(x) - y;
  x = x + y;
  y = field.mul(difference, w);
}

/// The roots of a node and of its descendants for Levels levels, in heap order from 1.
template <Lanes L, int Levels>
struct Twiddles {
  typename L::Factor at[1 << Levels];

  NTTMUL_INLINE Twiddles(Roots roots, std::size_t node) {
    NTTMUL_UNROLL for (int level = 0; level < Levels; ++level) {
      NTTMUL_UNROLL for (int i = 0; i < 1 << level; ++i) {
        at[(1 << level) + i] = broadcast<L>(roots[(node << level) + i]);
      }
    }
  }
};

/// |x| <= 6 -> |x| <= Levels + 1. Every output descends from x[0], so it alone is reduced; the
/// others grow by at most 2 before they are multiplied.
template <Lanes L, int Levels>
NTTMUL_INLINE void forward_levels(typename L::Vec* x, const Twiddles<L, Levels>& w,
                                  const L& field) {
  x[0] = field.reduce_lifted(x[0]);
  NTTMUL_UNROLL for (int level = 0; level < Levels; ++level) {
    const int half = 1 << (Levels - 1 - level);
    NTTMUL_UNROLL for (int i = 0; i < 1 << Levels; ++i) {
      if ((i & half) != 0) continue;
      forward_butterfly(x[i], x[i + half], w.at[(1 << level) + i / (2 * half)], field);
    }
  }
}

/// |x| <= 2 -> |x| <= 2, scaled by 2^Levels. After two levels, each four values are bounded by
/// 8, 2, 1 and 1; after the third, only x[1] is past 2.
template <Lanes L, int Levels>
NTTMUL_INLINE void inverse_levels(typename L::Vec* x, const Twiddles<L, Levels>& w,
                                  const L& field) {
  NTTMUL_UNROLL for (int level = Levels - 1; level >= 0; --level) {
    const int half = 1 << (Levels - 1 - level);
    NTTMUL_UNROLL for (int i = 0; i < 1 << Levels; ++i) {
      if ((i & half) != 0) continue;
      inverse_butterfly(x[i], x[i + half], w.at[(1 << level) + i / (2 * half)], field);
      if ((half == 2 && i % 4 == 0) || (half == 4 && i == 1)) x[i] = field.reduce(x[i]);
    }
  }
}

/// A sweep over `nodes` consecutive subtrees, each of 2^Levels parts `stride` words long, of
/// which it takes the first `words`.
struct Sweep {
  std::size_t first_node;
  std::size_t nodes;
  std::size_t stride;
  std::size_t words;
};

template <Lanes L, Direction D, int Levels>
NTTMUL_INLINE void sweep(Word* data, Sweep extent, Roots roots, const Modulus& modulus) {
  static_assert(Levels == 2 || Levels == 3);
  const L field(modulus);
  const std::size_t stride = extent.stride;
  NTTMUL_NO_UNROLL for (std::size_t n = 0; n < extent.nodes; ++n, data += stride << Levels) {
    const Twiddles<L, Levels> w(roots, extent.first_node + n);
    NTTMUL_NO_UNROLL for (Word* column = data; column != data + extent.words; column += L::width) {
      typename L::Vec x[1 << Levels];
      NTTMUL_UNROLL for (int i = 0; i < 1 << Levels; ++i) x[i] = L::load(column + i * stride);
      if constexpr (D == Direction::forward) {
        forward_levels(x, w, field);
      } else {
        inverse_levels(x, w, field);
      }
      NTTMUL_UNROLL for (int i = 0; i < 1 << Levels; ++i) L::store(column + i * stride, x[i]);
    }
  }
}

template <Lanes L, Direction D, int Levels>
NTTMUL_KERNEL void pass(Word* data, Sweep extent, Roots roots, const Modulus& modulus) {
  if (extent.stride == block_words) {
    // The pass next to the leaves changes its roots at every block: let the compiler know.
    sweep<L, D, Levels>(data, {extent.first_node, extent.nodes, block_words, block_words}, roots,
                        modulus);
  } else {
    sweep<L, D, Levels>(data, extent, roots, modulus);
  }
}

/// The first pass over `nodes` consecutive subtrees.
template <Lanes L, Direction D>
NTTMUL_INLINE void pass(Word* data, Subtree first, std::size_t nodes, int levels, Roots roots,
                        const Modulus& modulus) {
  const std::size_t stride = block_words << (first.depth - levels);
  const Sweep extent{first.node, nodes, stride, stride};
  if (levels == 3) {
    pass<L, D, 3>(data, extent, roots, modulus);
  } else {
    pass<L, D, 2>(data, extent, roots, modulus);
  }
}

}  // namespace nttmul::detail
