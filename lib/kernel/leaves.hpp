// Products of blocks: polynomials modulo x^8 - w, multiplied without a transform and reduced once.
//
// A block a gives the sixteen terms t = (w a, a). Any eight consecutive ones are a times a power of
// x, so coefficient i of the product is the sum of t[8 + i - j] b[j]: a Toeplitz matrix times b.
#pragma once

#include "kernel/lookahead.hpp"

namespace nttmul::detail {

/// Consecutive blocks, in whole fours. Any of the arrays may be the same.
struct Leaves {
  Word* product;
  const Word* a;
  const Word* b;
  const Word* addend;
  Range nodes;
  Roots roots;
};

template <Lanes L, bool Adds>
NTTMUL_INLINE void store_leaf(const Leaves& leaves, std::size_t at, typename L::Sum sum,
                              const L& field) {
  auto leaf = field.collapse(sum);
  if constexpr (Adds) {
    leaf = field.reduce(leaf + L::load(leaves.addend + at));
    L::prefetch(leaves.addend + at, block_bytes << batch_depth);
  }
  L::store(leaves.product + at, L::in_order(leaf));
}

/// With a block in one register, the matrix stays in two, and each column is a window on them.
template <Lanes L, bool Adds>
NTTMUL_INLINE void multiply_whole_blocks(const Leaves leaves, const L& field, Lookahead<L>& ahead) {
  constexpr int together = L::leaves_together;  // hides the multiplier's latency
  struct Terms {
    typename L::Vec wrapped;
    typename L::Vec own;
  };
  Terms next[together];
  const auto load = [&](std::size_t at, std::size_t node) NTTMUL_INLINE_LAMBDA {
    NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
      const auto x = L::in_order(L::load(leaves.a + at + k * block_words));
      const auto root = broadcast<L>(leaves.roots[node / 2 + k / 2]);
      next[k] = {L::in_order(field.term(x, root, k % 2 != 0)), L::in_order(field.term(x))};
    }
  };

  load(0, leaves.nodes.begin);
  std::size_t at = 0;
  NTTMUL_NO_UNROLL for (std::size_t node = leaves.nodes.begin; node != leaves.nodes.end;
                        node += together, at += together * block_words) {
    Terms terms[together];
    alignas(block_bytes) Word converted[together * block_words];
    const Word* const b = L::biased_multipliers ? leaves.b + at : converted;
    NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
      terms[k] = next[k];
      if constexpr (!L::biased_multipliers) {
        L::store(converted + k * block_words,
                 field.multiplier(L::load(leaves.b + at + k * block_words)));
      }
    }
    if constexpr (!L::biased_multipliers) L::keep_in_memory(converted);
    ahead.fetch();
    ahead.fetch();
    typename L::Sum sums[together];
    unroll<block_words>([&](auto j) NTTMUL_INLINE_LAMBDA {
      NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
        const auto multiplier = L::broadcast(b[k * block_words + j]);
        const auto column = L::template window<block_words - j>(terms[k].wrapped, terms[k].own);
        if constexpr (j == 0) {
          sums[k] = field.product(column, multiplier);
        } else {
          L::add_product(sums[k], column, multiplier);
        }
      }
      if (j == leaf_lookahead_step && node + together != leaves.nodes.end) {
        load(at + together * block_words, node + together);
      }
    });
    NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
      store_leaf<L, Adds>(leaves, at + k * block_words, sums[k], field);
    }
  }
}

/// With narrower registers the matrix is four quarters, of which two are the same. So three
/// products of quarters suffice, as in Karatsuba's method:
///
///   | T U | |b0|   | T (b0 + b1) + (U - T) b1 |
///   | V T | |b1| = | T (b0 + b1) + (V - T) b0 |
template <Lanes L>
class QuarteredLeaf {
  static constexpr int half = block_words / 2;

 public:
  NTTMUL_INLINE void load(const Word* a, const Word* b, typename L::Factor root, bool negate,
                          const L& field) {
    NTTMUL_UNROLL for (int i = 0; i < half; i += L::width) {
      typename L::Vec t[4];
      typename L::Vec m[2];
      NTTMUL_UNROLL for (int h = 0; h < 2; ++h) {
        const auto x = L::in_order(L::load(a + h * half + i));
        t[h] = field.term(x, root, negate);
        t[2 + h] = field.term(x);
        m[h] = field.multiplier(L::in_order(L::load(b + h * half + i)));
      }
      NTTMUL_UNROLL for (int h = 0; h < 2; ++h) {
        L::store(terms_[shared] + h * half + i, t[1 + h]);
        L::store(terms_[0] + h * half + i, t[h] - t[1 + h]);
        L::store(terms_[1] + h * half + i, t[2 + h] - t[1 + h]);
        L::store(multipliers_[1 - h] + i, m[h]);
      }
      L::store(multipliers_[shared] + i, m[0] + m[1]);
    }
  }

  /// Step j of the product of quarters that both halves share, from coefficient i on.
  NTTMUL_INLINE void share(typename L::Sum& sum, int i, int j, const L& field) const {
    if (j != 0) return add(sum, shared, i, j);
    sum = field.product(column(shared, i, j), L::broadcast(multipliers_[shared][j]));
  }

  /// The same for the product that belongs to one half.
  NTTMUL_INLINE void add(typename L::Sum& sum, int which, int i, int j) const {
    L::add_product(sum, column(which, i, j), L::broadcast(multipliers_[which][j]));
  }

 private:
  static constexpr int shared = 2;

  NTTMUL_INLINE typename L::Vec column(int which, int i, int j) const {
    return L::in_order(L::load(terms_[which] + half + i - j));
  }

  alignas(block_bytes) Word terms_[3][block_words];
  Word multipliers_[3][half];
};

/// A column is an unaligned load, which would wait for the stores under it if they were recent.
template <Lanes L, bool Adds>
NTTMUL_INLINE void multiply_quartered_blocks(const Leaves leaves, const L& field,
                                             Lookahead<L>& ahead) {
  constexpr int together = L::leaves_together;
  constexpr int half = block_words / 2;
  const std::size_t size = leaves.nodes.size();
  QuarteredLeaf<L> batch[leaf_batch];
  NTTMUL_NO_UNROLL for (std::size_t done = 0; done < size; done += leaf_batch) {
    const std::size_t count = std::min(leaf_batch, size - done);
    NTTMUL_NO_UNROLL for (std::size_t n = 0; n < count; n += 2) {
      const auto root = broadcast<L>(leaves.roots[(leaves.nodes.begin + done + n) / 2]);
      NTTMUL_UNROLL for (int k = 0; k < 2; ++k) {
        const std::size_t at = (done + n + k) * block_words;
        batch[n + k].load(leaves.a + at, leaves.b + at, root, k != 0, field);
      }
    }
    NTTMUL_NO_UNROLL for (std::size_t n = 0; n < count; n += together) {
      ahead.fetch();
      NTTMUL_UNROLL for (int i = 0; i < half; i += L::width) {
        typename L::Sum sums[together][2];
        unroll<2 * half>([&](auto step) NTTMUL_INLINE_LAMBDA {
          NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
            if (step < half) batch[n + k].share(sums[k][0], i, step, field);
            if (step == half) sums[k][1] = sums[k][0];
            if (step >= half) batch[n + k].add(sums[k][0], 0, i, step - half);
            if (step >= half) batch[n + k].add(sums[k][1], 1, i, step - half);
          }
        });
        NTTMUL_UNROLL for (int s = 0; s < 2 * together; ++s) {
          store_leaf<L, Adds>(leaves, (done + n) * block_words + s * half + i, sums[s / 2][s % 2],
                              field);
        }
      }
    }
  }
}

/// a * b / 2^radix_bits, block by block: from what a forward pass gives to plain values with
/// |.| <= 2. If it Adds, the addend is such a result.
template <Lanes L, bool Adds>
NTTMUL_KERNEL void multiply_leaves(const Leaves& leaves, const Modulus& modulus,
                                   Lookahead<L>& __restrict ahead) {
  if constexpr (parts<L> == 1) {
    multiply_whole_blocks<L, Adds>(leaves, L(modulus), ahead);
  } else {
    multiply_quartered_blocks<L, Adds>(leaves, L(modulus), ahead);
  }
}

}  // namespace nttmul::detail
