// Two or three levels of butterflies in one sweep over the data.
#pragma once

#include "kernel/lookahead.hpp"

namespace nttmul::detail {

/// (x, y) -> (x + y, (x - y) w), all plain. Needs |x| + |y| <= 8; leaves |y| <= 1.
template <Lanes L>
NTTMUL_INLINE void inverse_butterfly(typename L::Vec& x, typename L::Vec& y, typename L::Factor w,
                                     const L& field) {
  const auto difference = x - y;
  x = L::in_order(x + y);
  y = L::in_order(field.mul(difference, w));
}

/// One register from each part of a node.
template <Lanes L>
struct PlainColumn {
  static constexpr bool loads_reduced = false;  ///< to |.| <= L::growth.unpacked()
  static constexpr bool stores_reduced = false;

  Word* first;
  std::size_t stride;
  std::size_t node;

  NTTMUL_INLINE typename L::Vec load(int i) const {
    return L::in_order(L::load(first + i * stride));
  }
  NTTMUL_INLINE void store(int i, typename L::Vec x) const { L::store(first + i * stride, x); }
};

/// A column of 2^Levels parts, in registers.
template <Lanes L, int Levels>
class Butterflies {
  static constexpr int size = 1 << Levels;

 public:
  /// Over all the levels, |x| <= L::growth.row_input() -> |x| <= L::growth.pass_output().
  template <class Column>
  NTTMUL_INLINE void forward(int level, const Column& column, Roots roots, const L& field) {
    const int half = size >> (level + 1);
    NTTMUL_UNROLL for (int n = 0; n < size / 2; ++n) {
      const int i = upper(n, half);
      if (level == 0) x_[i] = column.load(i);
      if (is_reduced(level, i) && !(level == 0 && Column::loads_reduced))
        x_[i] = L::in_order(field.reduce_biased(x_[i]));
      if (level == 0) x_[i + half] = column.load(i + half);
      field.butterfly(x_[i], x_[i + half], root(roots, column.node, level, i));
      x_[i + half] = L::in_order(x_[i + half]);
      x_[i] = L::in_order(x_[i]);
      if (level == Levels - 1) column.store(i + half, x_[i + half]), column.store(i, x_[i]);
    }
  }

  /// Over all the levels, |x| <= 2 -> |x| <= 2, scaled by 2^Levels. After two of them, each four
  /// values are bounded by 8, 2, 1 and 1; after the third, only x[1] is past 2.
  template <class Column>
  NTTMUL_INLINE void inverse(int level, const Column& column, Roots roots, const L& field) {
    const int half = size >> (level + 1);
    NTTMUL_UNROLL for (int n = 0; n < size / 2; ++n) {
      const int i = upper(n, half);
      if (half == 1) x_[i] = column.load(i), x_[i + half] = column.load(i + half);
      inverse_butterfly(x_[i], x_[i + half], root(roots, column.node, level, i), field);
      const bool is_large = (half == 2 && i % 4 == 0) || (half == 4 && i == 1);
      if (is_large && !(level == 0 && Column::stores_reduced))
        x_[i] = L::in_order(field.reduce(x_[i]));
      if (level == 0) column.store(i + half, x_[i + half]), column.store(i, x_[i]);
    }
  }

 private:
  /// The first value of a level's nth butterfly.
  static constexpr int upper(int n, int half) { return n / half * 2 * half + n % half; }

  /// A value's bound is forgotten once it is multiplied. Every output descends from x[0], so with
  /// small products it alone is reduced. With large ones, no value goes three levels without that.
  static constexpr bool is_reduced(int level, int i) {
    if (L::growth.product == 1) return level == 0 && i == 0;
    return (level == Levels - 2 && i % 4 == 0) || (level == Levels - 3 && i == 1);
  }

  NTTMUL_INLINE static typename L::Factor root(Roots roots, std::size_t node, int level, int i) {
    return broadcast<L>((roots + (node << level))[i >> (Levels - level)]);
  }

  typename L::Vec x_[size];
};

template <Lanes L, int Levels>
inline constexpr int columns_together = std::max(1, L::registers / 2 >> Levels);

/// Several columns take each level in turn, so that a butterfly's inputs are ready when it is
/// reached. With no levels they are copied.
template <Lanes L, Direction D, int Levels, int Count, class ColumnAt>
NTTMUL_INLINE void interleave(Roots roots, const L& field, const ColumnAt& column_at) {
  static_assert(Levels != 1 && Levels <= 3);
  Butterflies<L, Levels> columns[Count];
  constexpr int steps = std::max(Levels, 1);
  NTTMUL_UNROLL for (int step = 0; step < steps; ++step) {
    NTTMUL_UNROLL for (int i = 0; i < Count; ++i) {
      const auto column = column_at(i);
      if constexpr (Levels == 0) {
        column.store(0, column.load(0));
      } else if constexpr (D == Direction::forward) {
        columns[i].forward(step, column, roots, field);
      } else {
        columns[i].inverse(Levels - 1 - step, column, roots, field);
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
  constexpr int count = columns_together<L, Levels>;
  const L field(modulus);
  const std::size_t stride = extent.stride;
  NTTMUL_NO_UNROLL for (std::size_t node = extent.nodes.begin; node != extent.nodes.end; ++node) {
    Word* const end = data + extent.words;
    NTTMUL_NO_UNROLL for (Word* column = data; column != end; column += count * L::width) {
      if constexpr (count * L::width > block_words) ahead.fetch();
      interleave<L, D, Levels, count>(roots, field, [&](int i) NTTMUL_INLINE_LAMBDA {
        return PlainColumn<L>{column + i * L::width, stride, node};
      });
    }
    data += stride << Levels;
  }
}

/// The pass next to the leaves, whose parts are single blocks.
template <Lanes L, Direction D, int Levels>
NTTMUL_KERNEL void last_pass(Word* __restrict data, Range nodes, Roots roots,
                             const Modulus& modulus, Lookahead<L>& __restrict ahead) {
  constexpr int count = columns_together<L, Levels>;
  constexpr int step = std::max(1, count / parts<L>);
  constexpr std::size_t node_words = block_words << Levels;
  const L field(modulus);
  const auto run = [&]<int Count>(std::size_t node, std::size_t offset) NTTMUL_INLINE_LAMBDA {
    ahead.fetch();
    interleave<L, D, Levels, Count>(roots, field, [&](int i) NTTMUL_INLINE_LAMBDA {
      const int n = i / parts<L>;
      return PlainColumn<L>{data + n * node_words + offset + i % parts<L> * L::width, block_words,
                            node + n};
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

template <Lanes L>
void whole_pass(Direction direction, Word* data, Subtree first, std::size_t count, int levels,
                const PrimeTables& prime) {
  Lookahead<L> nothing;
  const Roots roots = prime.roots(direction).known;
  if (direction == Direction::forward) {
    pass<L, Direction::forward>(data, first, count, levels, roots, prime.modulus, nothing);
  } else {
    pass<L, Direction::inverse>(data, first, count, levels, roots, prime.modulus, nothing);
  }
}

}  // namespace nttmul::detail
