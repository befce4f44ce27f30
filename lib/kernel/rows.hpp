// The row transform: forward transforms, leaves and inverse in one depth-first walk of a subtree,
// so that each part is finished while it is in cache.
#pragma once

#include "kernel/leaves.hpp"
#include "kernel/passes.hpp"
#include "kernel/roots.hpp"

namespace nttmul::detail {

/// The top levels of a subtree, on some columns of its parts.
template <Lanes L, Direction D, int Levels>
NTTMUL_KERNEL void branch_levels(Word* data, Subtree tree, Range columns, const PrimeTables& prime,
                                 Lookahead<L>& ahead) {
  SubtreeRoots<L, D, Levels> local(tree.node, Levels, prime);
  const Sweep extent{{1, 2}, block_words << (tree.depth - Levels), columns.size() * block_words};
  wide_pass<L, D, Levels>(data + columns.begin * block_words, extent, local.roots(), prime.modulus,
                          ahead);
}

template <Lanes L>
void branch(Direction direction, Word* data, Subtree tree, Range columns,
            const PrimeTables& prime) {
  Lookahead<L> nothing;
  (direction == Direction::forward
       ? branch_levels<L, Direction::forward, 3>
       : branch_levels<L, Direction::inverse, 3>)(data, tree, columns, prime, nothing);
}

/// Biased and |.| <= L::growth.row_input() -> plain, |.| <= 2 and scaled by 2^depth / 2^radix_bits.
template <Lanes L>
class Walk {
 public:
  NTTMUL_INLINE Walk(RowMode mode, const Word* a, const Word* b, const Word* addend,
                     const PrimeTables& prime, Lookahead<L>& ahead,
                     const RowProducts* products = nullptr)
      : mode_(mode),
        transforms_b_(transforms_b(mode, a, b)),
        first_(a),
        addend_(addend),
        products_(products),
        prime_(prime),
        forward_(prime.forward.known),
        inverse_(prime.inverse.known),
        ahead_(ahead) {}

  /// Any subtree. Until the table holds its roots, or it is small enough to compute them all,
  /// each pass computes its own.
  NTTMUL_KERNEL void visit(Word* a, Word* b, Subtree tree, std::size_t nodes) const {
    if ((tree.node + nodes) << (tree.depth - 1) <= prime_.known_roots) {
      visit_batches(a, b, tree, nodes);
    } else if (nodes > 1) {
      for (std::size_t i = 0, part = block_words << tree.depth; i < nodes; ++i) {
        visit(a + i * part, b + i * part, {tree.node + i, tree.depth}, 1);
      }
    } else if (tree.depth <= derived_depth) {
      visit_derived(a, b, tree);
    } else if (first_levels(tree.depth, L::pass_levels) == 3) {
      visit_branching<3>(a, b, tree);
    } else {
      visit_branching<2>(a, b, tree);
    }
  }

 private:
  [[nodiscard]] NTTMUL_INLINE bool transforms_a() const { return mode_ != RowMode::combine; }

  template <int Levels>
  NTTMUL_INLINE void visit_branching(Word* a, Word* b, Subtree tree) const {
    const int depth = tree.depth - Levels;
    const Range all{0, std::size_t{1} << depth};
    if (transforms_a()) branch_levels<L, Direction::forward, Levels>(a, tree, all, prime_, ahead_);
    if (transforms_b_) branch_levels<L, Direction::forward, Levels>(b, tree, all, prime_, ahead_);
    visit(a, b, {tree.node << Levels, depth}, 1 << Levels);
    if (inverts(mode_)) branch_levels<L, Direction::inverse, Levels>(a, tree, all, prime_, ahead_);
  }

  NTTMUL_KERNEL void visit_derived(Word* a, Word* b, Subtree tree) const {
    SubtreeRoots<L, Direction::forward, derived_depth> forward(tree.node, tree.depth, prime_);
    SubtreeRoots<L, Direction::inverse, derived_depth> inverse(tree.node, tree.depth, prime_);
    Walk local = *this;
    local.forward_ = forward.roots();
    local.inverse_ = inverse.roots();
    local.visit_known(a, b, {1, tree.depth});
  }

  /// `nodes` consecutive subtrees, as many at a time as fit the first-level cache.
  NTTMUL_INLINE void visit_batches(Word* a, Word* b, Subtree tree, std::size_t nodes) const {
    const std::size_t batch = std::size_t{1} << std::max(batch_depth - tree.depth, 0);
    for (std::size_t i = 0, part = block_words << tree.depth; i < nodes; i += batch) {
      visit_known(a + i * part, b + i * part, {tree.node + i, tree.depth},
                  std::min(batch, nodes - i));
    }
  }

  /// A batch goes level by level.
  NTTMUL_KERNEL void visit_known(Word* a, Word* b, Subtree tree, std::size_t nodes = 1) const {
    const Modulus& modulus = prime_.modulus;
    const int levels = first_levels(tree.depth, L::pass_levels);
    if (transforms_a()) {
      pass<L, Direction::forward>(a, tree, nodes, levels, forward_, modulus, ahead_);
    }
    if (transforms_b_) {
      pass<L, Direction::forward>(b, tree, nodes, levels, forward_, modulus, ahead_);
    }
    const Subtree child{tree.node << levels, tree.depth - levels};
    if (child.depth > 0) {
      visit_batches(a, b, child, nodes << levels);
    } else if (mode_ != RowMode::prepare) {
      visit_leaves(a, b, {child.node, child.node + (nodes << levels)});
    }
    if (inverts(mode_)) {
      pass<L, Direction::inverse>(a, tree, nodes, levels, inverse_, modulus, ahead_);
    }
  }

  NTTMUL_INLINE void visit_leaves(Word* a, const Word* b, Range nodes) const {
    const auto multiply = [&](const Word* x, const Word* y, const Word* z) NTTMUL_INLINE_LAMBDA {
      (z == nullptr
           ? multiply_leaves<L, false>
           : multiply_leaves<L, true>)({a, x, y, z, nodes, forward_}, prime_.modulus, ahead_);
    };
    const std::ptrdiff_t at = a - first_;
    if (transforms_a()) return multiply(a, b, addend_ == nullptr ? nullptr : addend_ + at);
    const auto& [one, other] = *products_;
    multiply(one[0] + at, one[1] + at, nullptr);
    multiply(other[0] + at, other[1] + at, a);
  }

  RowMode mode_;
  bool transforms_b_;
  const Word* first_;  // of a
  const Word* addend_;
  const RowProducts* products_;
  const PrimeTables& prime_;
  Roots forward_;
  Roots inverse_;
  Lookahead<L>& ahead_;
};

template <Lanes L>
void transform_rows(RowMode mode, Word* a, Word* b, Subtree first, std::size_t count,
                    const PrimeTables& prime, Upcoming upcoming, const Word* addend) {
  Lookahead<L> next(upcoming);
  Walk<L>(mode, a, b, addend, prime, next).visit(a, b, first, count);
}

template <Lanes L>
void combine_rows(Word* sum, const RowProducts& products, Subtree first, std::size_t count,
                  const PrimeTables& prime) {
  Lookahead<L> nothing;
  Walk<L>(RowMode::combine, sum, sum, nullptr, prime, nothing, &products)
      .visit(sum, sum, first, count);
}

}  // namespace nttmul::detail
