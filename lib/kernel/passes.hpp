// Two or three levels of butterflies in one sweep over the data.
#pragma once

#include "kernel/lookahead.hpp"

namespace nttmul::detail {

/// (x, y) -> (x + wy, x - wy), all lifted. Raises the bound of x by 1.
template <Lanes L>
NTTMUL_INLINE void forward_butterfly(typename L::Vec& x, typename L::Vec& y, typename L::Factor w,
                                     const L& field) {
  const auto product = field.mul(y, w);
  y = L::in_order(x - product);
  x = L::in_order(x + product);
}

/// (x, y) -> (x + y, (x - y) w), all plain. Needs |x| + |y| <= 8; leaves |y| <= 1.
template <Lanes L>
NTTMUL_INLINE void inverse_butterfly(typename L::Vec& x, typename L::Vec& y, typename L::Factor w,
                                     const L& field) {
  const auto difference = field.lift(x) - y;
  x = L::in_order(x + y);
  y = L::in_order(field.mul(difference, w));
}

/// One column of a subtree's 2^Levels parts, in registers.
template <Lanes L, int Levels>
class Butterflies {
  static constexpr int size = 1 << Levels;

 public:
  NTTMUL_INLINE void place(Word* column, std::size_t stride, std::size_t node) {
    column_ = column;
    stride_ = stride;
    node_ = node;
  }

  /// Over all the levels, |x| <= 6 -> |x| <= Levels + 1. Every output descends from x[0], so it
  /// alone is reduced; the others grow by at most 2 before they are multiplied.
  NTTMUL_INLINE void forward(int level, Roots roots, const L& field) {
    const int half = size >> (level + 1);
    if (level == 0) x_[0] = L::in_order(field.reduce_lifted(load(0)));
    NTTMUL_UNROLL for (int n = 0; n < size / 2; ++n) {
      const int i = upper(n, half);
      if (level == 0 && i != 0) x_[i] = load(i);
      if (level == 0) x_[i + half] = load(i + half);
      forward_butterfly(x_[i], x_[i + half], root(roots, level, i), field);
      if (level == Levels - 1) store(i, half);
    }
  }

  /// Over all the levels, |x| <= 2 -> |x| <= 2, scaled by 2^Levels. After two of them, each four
  /// values are bounded by 8, 2, 1 and 1; after the third, only x[1] is past 2.
  NTTMUL_INLINE void inverse(int level, Roots roots, const L& field) {
    const int half = size >> (level + 1);
    NTTMUL_UNROLL for (int n = 0; n < size / 2; ++n) {
      const int i = upper(n, half);
      if (half == 1) x_[i] = load(i), x_[i + half] = load(i + half);
      inverse_butterfly(x_[i], x_[i + half], root(roots, level, i), field);
      if ((half == 2 && i % 4 == 0) || (half == 4 && i == 1)) {
        x_[i] = L::in_order(field.reduce(x_[i]));
      }
      if (level == 0) store(i, half);
    }
  }

 private:
  /// The first value of a level's nth butterfly.
  static constexpr int upper(int n, int half) { return n / half * 2 * half + n % half; }

  NTTMUL_INLINE typename L::Factor root(Roots roots, int level, int i) const {
    return broadcast<L>((roots + (node_ << level))[i >> (Levels - level)]);
  }
  NTTMUL_INLINE typename L::Vec load(int i) const {
    return L::in_order(L::load(column_ + i * stride_));
  }
  NTTMUL_INLINE void store(int i, int half) const {
    L::store(column_ + (i + half) * stride_, x_[i + half]);
    L::store(column_ + i * stride_, x_[i]);
  }

  typename L::Vec x_[size];
  Word* column_;
  std::size_t stride_;
  std::size_t node_;
};

/// Several columns take each level in turn, so that a butterfly's inputs are ready when it is
/// reached. place(butterflies, i) says where the ith is.
template <Lanes L, Direction D, int Levels, int Count, class Place>
NTTMUL_INLINE void interleave(Roots roots, const L& field, const Place& place) {
  static_assert(Levels == 2 || Levels == 3);
  Butterflies<L, Levels> columns[Count];
  NTTMUL_UNROLL for (int i = 0; i < Count; ++i) place(columns[i], i);
  NTTMUL_UNROLL for (int step = 0; step < Levels; ++step) {
    NTTMUL_UNROLL for (auto& column : columns) {
      if constexpr (D == Direction::forward) {
        column.forward(step, roots, field);
      } else {
        column.inverse(Levels - 1 - step, roots, field);
      }
    }
  }
}

/// A sweep over consecutive subtrees, each of 2^Levels parts `stride` words long, of which it
/// takes the first `words`.
struct Sweep {
  Range nodes;
  std::size_t stride;
  std::size_t words;
};

template <Lanes L, Direction D, int Levels>
NTTMUL_KERNEL void wide_pass(Word* __restrict data, Sweep extent, Roots roots,
                             const Modulus& modulus, Lookahead<L>& __restrict ahead) {
  constexpr int count = std::max(1, L::registers / 2 >> Levels);
  const L field(modulus);
  const std::size_t stride = extent.stride;
  NTTMUL_NO_UNROLL for (std::size_t node = extent.nodes.begin; node != extent.nodes.end; ++node) {
    Word* const end = data + extent.words;
    NTTMUL_NO_UNROLL for (Word* column = data; column != end; column += count * L::width) {
      ahead.fetch(1);
      interleave<L, D, Levels, count>(roots, field,
                                      [&](auto& butterflies, int i) NTTMUL_INLINE_LAMBDA {
                                        butterflies.place(column + i * L::width, stride, node);
                                      });
    }
    data += stride << Levels;
  }
}

/// The pass next to the leaves, whose parts are single blocks.
template <Lanes L, Direction D, int Levels>
NTTMUL_KERNEL void last_pass(Word* __restrict data, Range nodes, Roots roots,
                             const Modulus& modulus, Lookahead<L>& __restrict ahead) {
  constexpr int count = std::max(1, L::registers / 2 >> Levels);
  constexpr int step = std::max(1, count / parts<L>);
  constexpr std::size_t node_words = block_words << Levels;
  const L field(modulus);
  const auto run = [&]<int Count>(std::size_t node, std::size_t offset) NTTMUL_INLINE_LAMBDA {
    ahead.fetch(1);
    interleave<L, D, Levels, Count>(
        roots, field, [&](auto& butterflies, int i) NTTMUL_INLINE_LAMBDA {
          const int n = i / parts<L>;
          butterflies.place(data + n * node_words + offset + i % parts<L> * L::width, block_words,
                            node + n);
        });
  };
  std::size_t node = nodes.begin;
  NTTMUL_NO_UNROLL for (; node + step <= nodes.end; node += step, data += step * node_words) {
    NTTMUL_NO_UNROLL for (std::size_t offset = 0; offset < block_words;
                          offset += count * L::width) {
      run.template operator()<count>(node, offset);
    }
  }
  if constexpr (step > 1) {
    NTTMUL_NO_UNROLL for (; node != nodes.end; ++node, data += node_words) {
      run.template operator()<parts<L>>(node, 0);
    }
  }
}

/// The first pass over consecutive subtrees.
template <Lanes L, Direction D>
NTTMUL_INLINE void pass(Word* data, Subtree first, std::size_t count, int levels, Roots roots,
                        const Modulus& modulus, Lookahead<L>& ahead) {
  const Range nodes{first.node, first.node + count};
  const std::size_t stride = block_words << (first.depth - levels);
  if (first.depth == levels) {
    (levels == 3 ? last_pass<L, D, 3> : last_pass<L, D, 2>)(data, nodes, roots, modulus, ahead);
  } else {
    (levels == 3 ? wide_pass<L, D, 3> : wide_pass<L, D, 2>)(data, {nodes, stride, stride}, roots,
                                                            modulus, ahead);
  }
}

}  // namespace nttmul::detail
