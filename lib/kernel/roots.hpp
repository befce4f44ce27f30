// Roots beyond the stored table, computed for one subtree at a time.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

/// Stores roots in [0, p) in the form that the direction's butterflies take.
template <Lanes L, Direction D>
NTTMUL_INLINE void store_roots(Roots to, typename L::Vec roots, const L& field) {
  const auto factor = field.template twiddle<D>(roots);
  L::store(to.values, factor.value);
  L::store(to.companions, factor.companion);
}

/// to[i] = by * from[i], for i below count rounded up to a register.
template <Lanes L, Direction D>
NTTMUL_KERNEL void scale_roots(Roots to, Roots from, std::size_t count, Constant by,
                               const Modulus& modulus) {
  const L field(modulus);
  const auto factor = broadcast<L>(by);
  for (std::size_t i = 0; i < count; i += L::width) {
    const auto root =
        field.template value_of<D>({L::load(from.values + i), L::load(from.companions + i)});
    store_roots<L, D>(to + i, field.template dot<1>(&root, &factor), field);
  }
}

/// root[2^b + i] = root[2^b] root[i]. The first steps write past their end, harmlessly.
template <Lanes L, Direction D>
NTTMUL_INLINE void fill_roots(const RootTable& table, std::size_t count, const Modulus& modulus) {
  store_roots<L, D>(table.known, L::broadcast(table.one()), L(modulus));
  for (std::size_t b = 0, done = 1; done < count; ++b, done *= 2) {
    scale_roots<L, D>(table.known + done, table.known, done, table.generators[b], modulus);
  }
}

template <Lanes L>
void fill_roots(const PrimeTables& prime) {
  fill_roots<L, Direction::forward>(prime.forward, prime.known_roots, prime.modulus);
  fill_roots<L, Direction::inverse>(prime.inverse, prime.known_roots, prime.modulus);
}

/// The roots of up to Levels levels of a subtree, renumbered so that its top is node 1.
template <Lanes L, Direction D, int Levels>
class SubtreeRoots {
 public:
  /// Needs the first 2^(levels - 1) roots in the table.
  NTTMUL_INLINE SubtreeRoots(std::size_t node, int levels, const PrimeTables& prime) {
    const RootTable& table = prime.roots(D);
    // Lane l is root[node << l]: the product of root[2^(b + l)] over the bits b of node.
    constexpr int registers = (Levels + L::width - 1) / L::width;
    const L field(prime.modulus);
    typename L::Vec leftmost[registers];
    for (auto& root : leftmost) root = L::broadcast(table.one());
    for (; node != 0; node &= node - 1) {
      NTTMUL_UNROLL for (int r = 0; r < registers; ++r) {
        const Roots from = table.generators + (std::countr_zero(node) + r * L::width);
        const typename L::Factor generator{L::load(from.values), L::load(from.companions)};
        leftmost[r] = field.template dot<1>(&leftmost[r], &generator);
      }
    }
    Word values[registers * L::width];
    Word companions[registers * L::width];
    NTTMUL_UNROLL for (int r = 0; r < registers; ++r) {
      const auto factor = field.factor(leftmost[r]);
      L::store(values + r * L::width, factor.value);
      L::store(companions + r * L::width, factor.companion);
    }
    // A level narrower than a register spills into the next, which then overwrites it.
    for (int level = 0; level < levels; ++level) {
      const std::size_t width = std::size_t{1} << level;
      scale_roots<L, D>(roots() + width, table.known, width, {values[level], companions[level]},
                        prime.modulus);
    }
  }

  NTTMUL_INLINE Roots roots() { return {values_, companions_}; }

 private:
  alignas(block_bytes) Word values_[(1 << Levels) + block_words];
  alignas(block_bytes) Word companions_[(1 << Levels) + block_words];
};

}  // namespace nttmul::detail
