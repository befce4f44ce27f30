// Products of blocks: polynomials modulo x^8 - w, multiplied by schoolbook and reduced once.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

/// One product under way. Coefficient j of b multiplies x^j a, which is a window of eight
/// coefficients on (w a, a).
template <Lanes L>
class Leaf {
 public:
  NTTMUL_INLINE void start(const Word* a, typename L::Factor root, bool negate, const L& field) {
    NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
      const auto x = L::load(a + part * L::width);
      terms_[part] = field.term(x, root, negate);
      terms_[parts<L> + part] = field.term(x);
      sums_[part] = field.empty_sum();
    }
  }

  template <int J>
  NTTMUL_INLINE void add(const Word* b) {
    constexpr int first = (block_words - J) / L::width;
    constexpr int lane = (block_words - J) % L::width;
    const auto coefficient = L::broadcast(b[J]);
    NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
      const auto* from = terms_ + first + part;
      L::add_product(sums_[part], L::template window<lane>(from[0], from[lane == 0 ? 0 : 1]),
                     coefficient);
    }
  }

  NTTMUL_INLINE void finish(Word* a, const L& field) const {
    NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
      L::store(a + part * L::width, field.collapse(sums_[part]));
    }
  }

 private:
  typename L::Vec terms_[2 * parts<L>];
  typename L::Sum sums_[parts<L>];
};

/// a = a * b / 2^radix_bits, block by block, for whole fours of nodes; b may be a.
/// Lifted and |.| <= 4 -> plain and |.| <= 1.
template <Lanes L>
NTTMUL_KERNEL void multiply_leaves(Word* a, const Word* b, Range nodes, Roots roots,
                                   const Modulus& modulus, std::size_t ahead) {
  constexpr int together = L::leaves_together;  // hides the multiplier's latency
  const L field(modulus);
  NTTMUL_NO_UNROLL for (std::size_t node = nodes.begin; node != nodes.end; node += together) {
    Leaf<L> leaves[together];
    NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
      const bool odd = (together == 1 ? node : k) % 2 != 0;
      leaves[k].start(a + k * block_words, broadcast<L>(roots[node / 2 + k / 2]), odd, field);
      L::prefetch(a + k * block_words, ahead * sizeof(Word));
      L::prefetch(b + k * block_words, ahead * sizeof(Word));
    }
    unroll<block_words>([&](auto j) NTTMUL_INLINE_LAMBDA {
      NTTMUL_UNROLL for (int k = 0; k < together; ++k) {
        leaves[k].template add<j>(b + k * block_words);
      }
    });
    NTTMUL_UNROLL for (int k = 0; k < together; ++k) leaves[k].finish(a + k * block_words, field);
    a += together * block_words;
    b += together * block_words;
  }
}

}  // namespace nttmul::detail
