// Products of blocks: polynomials modulo x^8 - w, multiplied by schoolbook and reduced once.
#pragma once

#include "kernel/lookahead.hpp"

namespace nttmul::detail {

/// A block a as the terms (w a, a). Any eight consecutive ones are a times a power of x.
template <Lanes L>
class Rotations {
 public:
  NTTMUL_INLINE void load(const Word* a, typename L::Factor root, bool negate, const L& field) {
    NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
      const auto x = L::in_order(L::load(a + part * L::width));
      terms_[part] = L::in_order(field.term(x, root, negate));
      terms_[parts<L> + part] = L::in_order(field.term(x));
    }
  }

  /// One register of x^J a.
  template <int J>
  NTTMUL_INLINE typename L::Vec times_power(int part) const {
    constexpr int lane = (block_words - J) % L::width;
    const auto* from = terms_ + (block_words - J) / L::width + part;
    return L::template window<lane>(from[0], from[lane == 0 ? 0 : 1]);
  }

 private:
  typename L::Vec terms_[2 * parts<L>];
};

/// a = a * b / 2^radix_bits, block by block, for whole fours of nodes; b may be a.
/// Lifted and |.| <= 4 -> plain and |.| <= 1. If it Adds, the addend is such a result.
template <Lanes L, bool Adds>
NTTMUL_KERNEL void multiply_leaves(Word* a, const Word* b, const Word* addend, Range nodes,
                                   Roots roots, const Modulus& modulus,
                                   Lookahead<L>& __restrict ahead) {
  constexpr int together = L::leaves_together;  // hides the multiplier's latency
  const L field(modulus);
  const auto load = [&](Rotations<L>* to, const Word* from, std::size_t node) NTTMUL_INLINE_LAMBDA {
    NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
      const bool odd = (together == 1 ? node : k) % 2 != 0;
      to[k].load(from + k * block_words, broadcast<L>(roots[node / 2 + k / 2]), odd, field);
    }
  };

  Rotations<L> next[together];
  load(next, a, nodes.begin);
  NTTMUL_NO_UNROLL for (std::size_t node = nodes.begin; node != nodes.end; node += together) {
    Rotations<L> current[together];
    typename L::Sum sums[together][parts<L>];
    NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
      current[k] = next[k];
      NTTMUL_UNROLL for (auto& sum : sums[k]) sum = field.empty_sum();
    }
    ahead.fetch(2);
    unroll<block_words>([&](auto j) NTTMUL_INLINE_LAMBDA {
      NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
        const auto coefficient = L::broadcast(b[k * block_words + j]);
        NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
          L::add_product(sums[k][part], current[k].template times_power<j>(part), coefficient);
        }
      }
      if (j == leaf_lookahead_step && node + together != nodes.end)
        load(next, a + together * block_words, node + together);
    });
    NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
      NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
        const std::size_t at = k * block_words + part * L::width;
        auto leaf = field.collapse(sums[k][part]);
        if constexpr (Adds) {
          leaf = field.reduce(leaf + L::load(addend + at));
          L::prefetch(addend + at, block_bytes << batch_depth);
        }
        L::store(a + at, L::in_order(leaf));
      }
    }
    a += together * block_words;
    b += together * block_words;
    if constexpr (Adds) addend += together * block_words;
  }
}

}  // namespace nttmul::detail
