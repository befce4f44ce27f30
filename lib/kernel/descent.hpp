// The depth-first walk of a subtree: forward transforms, leaves and inverse in one descent, so
// that each part is finished while it is in cache.
#pragma once

#include "kernel/leaves.hpp"
#include "kernel/passes.hpp"
#include "kernel/roots.hpp"

namespace nttmul::detail {

/// The top three levels of a subtree, on some columns of its eight parts.
template <Lanes L>
NTTMUL_KERNEL void branch(Direction direction, Word* data, Subtree tree, Range columns,
                          const PrimeTables& prime) {
  const bool forward = direction == Direction::forward;
  SubtreeRoots<L, 3> local(tree.node, 3, forward ? prime.forward : prime.inverse, prime.modulus);
  const Sweep extent{{1, 2}, block_words << (tree.depth - 3), columns.size() * block_words};
  data += columns.begin * block_words;
  if (forward) {
    wide_pass<L, Direction::forward, 3>(data, extent, local.roots(), prime.modulus);
  } else {
    wide_pass<L, Direction::inverse, 3>(data, extent, local.roots(), prime.modulus);
  }
}

/// Lifted and |.| <= 6 -> plain, |.| <= 2 and scaled by 2^depth / 2^radix_bits.
template <Lanes L>
class Walk {
 public:
  NTTMUL_INLINE Walk(Descent descent, const PrimeTables& prime, std::size_t ahead)
      : descent_(descent),
        prime_(prime),
        forward_(prime.forward.known),
        inverse_(prime.inverse.known),
        ahead_(ahead) {}

  /// Any subtree. Until the table holds its roots, or it is small enough to compute them all,
  /// each pass computes its own.
  NTTMUL_KERNEL void visit(Word* a, Word* b, Subtree tree, std::size_t nodes) const {
    if ((tree.node + nodes) << (tree.depth - 1) <= prime_.known_roots) {
      visit_known(a, b, tree, nodes);
    } else if (nodes > 1) {
      for (std::size_t i = 0, part = block_words << tree.depth; i < nodes; ++i) {
        visit(a + i * part, b + i * part, {tree.node + i, tree.depth}, 1);
      }
    } else if (tree.depth <= derived_depth) {
      visit_derived(a, b, tree);
    } else {
      const int depth = tree.depth - 3;
      const Range all{0, std::size_t{1} << depth};
      branch<L>(Direction::forward, a, tree, all, prime_);
      if (descent_ == Descent::multiply) branch<L>(Direction::forward, b, tree, all, prime_);
      visit(a, b, {8 * tree.node, depth}, 8);
      if (descent_ != Descent::prepare) branch<L>(Direction::inverse, a, tree, all, prime_);
    }
  }

 private:
  /// Passes of three levels, and one or two of two levels so that none is left with one.
  static constexpr int levels_at(int depth) {
    return depth % 3 == 0 || depth > batch_depth + 2 ? 3 : 2;
  }

  NTTMUL_KERNEL void visit_derived(Word* a, Word* b, Subtree tree) const {
    SubtreeRoots<L, derived_depth> forward(tree.node, tree.depth, prime_.forward, prime_.modulus);
    SubtreeRoots<L, derived_depth> inverse(tree.node, tree.depth, prime_.inverse, prime_.modulus);
    Walk local = *this;
    local.forward_ = forward.roots();
    local.inverse_ = inverse.roots();
    local.visit_known(a, b, {1, tree.depth});
  }

  /// `nodes` consecutive subtrees. Those that fit the first-level cache go level by level.
  NTTMUL_KERNEL void visit_known(Word* a, Word* b, Subtree tree, std::size_t nodes = 1) const {
    const Modulus& modulus = prime_.modulus;
    const int levels = levels_at(tree.depth);
    pass<L, Direction::forward>(a, tree, nodes, levels, forward_, modulus);
    if (descent_ == Descent::multiply) {
      pass<L, Direction::forward>(b, tree, nodes, levels, forward_, modulus);
    }
    const Subtree child{tree.node << levels, tree.depth - levels};
    if (tree.depth > batch_depth) {
      for (std::size_t i = 0, part = block_words << child.depth; i < nodes << levels; ++i) {
        visit_known(a + i * part, b + i * part, {child.node + i, child.depth});
      }
    } else if (child.depth > 0) {
      visit_known(a, b, child, nodes << levels);
    } else if (descent_ != Descent::prepare) {
      multiply_leaves<L>(a, b, {child.node, child.node + (nodes << levels)}, forward_, modulus,
                         ahead_);
    }
    if (descent_ != Descent::prepare) {
      pass<L, Direction::inverse>(a, tree, nodes, levels, inverse_, modulus);
    }
  }

  Descent descent_;
  const PrimeTables& prime_;
  Roots forward_;
  Roots inverse_;
  std::size_t ahead_;
};

template <Lanes L>
void descend(Descent descent, Word* a, Word* b, Subtree first, std::size_t count,
             const PrimeTables& prime, std::size_t ahead) {
  Walk<L>(descent, prime, ahead).visit(a, b, first, count);
}

}  // namespace nttmul::detail
