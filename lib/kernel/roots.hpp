// Roots beyond the stored table, computed for one subtree at a time.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

template <Lanes L>
NTTMUL_KERNEL void scale_roots(Roots to, Roots from, std::size_t count, Constant by,
                               const Modulus& modulus) {
  const L field(modulus);
  const auto factor = broadcast<L>(by);
  for (std::size_t i = 0; i < count; i += L::width) {
    const auto root = L::load(from.values + i);
    const auto product = field.template dot<1>(&root, &factor);
    L::store(to.values + i, product);
    L::store(to.companions + i, field.companion(product));
  }
}

/// The roots of up to Levels levels of a subtree, renumbered so that its top is node 1.
template <Lanes L, int Levels>
class SubtreeRoots {
 public:
  /// Needs the first 2^(levels - 1) roots in the table.
  NTTMUL_INLINE SubtreeRoots(std::size_t node, int levels, const RootTable& table,
                             const Modulus& modulus) {
    // Lane l is root[node << l]: the product of root[2^(b + l)] over the bits b of node.
    constexpr int registers = (Levels + L::width - 1) / L::width;
    const L field(modulus);
    typename L::Vec leftmost[registers];
    for (auto& root : leftmost) root = L::broadcast(table.known.values[0]);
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
      L::store(values + r * L::width, leftmost[r]);
      L::store(companions + r * L::width, field.companion(leftmost[r]));
    }
    // A level narrower than a register spills into the next, which then overwrites it.
    for (int level = 0; level < levels; ++level) {
      const std::size_t width = std::size_t{1} << level;
      scale_roots<L>(roots() + width, table.known, width, {values[level], companions[level]},
                     modulus);
    }
  }

  NTTMUL_INLINE Roots roots() { return {values_, companions_}; }

 private:
  alignas(block_bytes) Word values_[(1 << Levels) + block_words];
  alignas(block_bytes) Word companions_[(1 << Levels) + block_words];
};

}  // namespace nttmul::detail
