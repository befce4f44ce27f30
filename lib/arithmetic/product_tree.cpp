// Each node splits its factors where half their bits lie on either side, so the two operands of a
// product are as alike in size as the order allows. With several threads, runs of short factors
// are first multiplied on one thread each.
#include "arithmetic/product_tree.hpp"

#include <array>

namespace nttmul::detail {
namespace {

using Leaf = ProductTree::Leaf;

/// Consecutive factors, at least one.
struct Node {
  std::span<const Leaf> leaves;
  std::size_t begin_bit;

  [[nodiscard]] std::size_t bits() const { return leaves.back().end_bit - begin_bit; }
  [[nodiscard]] bool is_short() const { return bits() <= 64 * product_leaf_limbs; }

  /// Of room for its product, which a lone factor does not need.
  [[nodiscard]] std::size_t limbs() const { return leaves.size() == 1 ? 0 : bits() / 64 + 2; }

  [[nodiscard]] std::array<Node, 2> halves() const {
    const std::size_t middle = begin_bit + bits() / 2;
    const auto across = std::ranges::upper_bound(leaves, middle, {}, &Leaf::end_bit);
    auto count = static_cast<std::size_t>(across - leaves.begin());
    if (count == 0 || across->end_bit - middle < middle - across[-1].end_bit) ++count;
    count = std::min(count, leaves.size() - 1);
    return {{{leaves.first(count), begin_bit}, {leaves.subspan(count), leaves[count - 1].end_bit}}};
  }
};

Needs needs_of(const Node& node) {
  if (node.leaves.size() == 1 || node.is_short()) return {.work = node.limbs()};
  const auto [left, right] = node.halves();
  return Needs{left.limbs() + right.limbs(), node.limbs(), node.limbs()}.around(
      needs_of(left).then(needs_of(right)));
}

/// The trimmed product, in `room` unless it is a lone factor.
ConstLimbs multiply_node(Limbs room, const Node& node, Computation& computation) {
  if (node.leaves.size() == 1) return node.leaves[0].limbs;
  if (node.is_short()) {
    computation.advance(node.limbs());
    ShortProduct product;
    for (const Leaf& leaf : node.leaves) product.multiply(leaf.limbs);
    return {room.begin(), std::ranges::copy(product.limbs(), room.begin()).out};
  }
  const auto [left, right] = node.halves();
  Computation::Frame frame(computation);
  const ConstLimbs a = multiply_node(frame.take(left.limbs()), left, computation);
  const ConstLimbs b = multiply_node(frame.take(right.limbs()), right, computation);
  const Limbs product = room.first(a.size() + b.size());
  computation.multiply(product, a, b);
  return trimmed(product);
}

/// The subtrees of at most so many limbs, and the lone factors between them.
void collect(std::vector<Node>& runs, const Node& node, std::size_t limbs) {
  if (node.limbs() <= limbs) return runs.push_back(node);
  for (const Node& half : node.halves()) collect(runs, half, limbs);
}

void multiply_on_threads(Limbs r, const Node& root, const Context& context) {
  std::vector<Node> runs;
  collect(runs, root, 2 * task_limbs);
  std::vector<Leaf> products;
  std::vector<std::size_t> offsets{0};
  Needs each;
  for (const Node& run : runs) {
    products.push_back({{}, run.leaves.back().end_bit});
    offsets.push_back(offsets.back() + run.limbs());
    each = each.then(needs_of(run));
  }
  const Node top{products, 0};
  Computation computation(context, Needs{offsets.back()}.around(each.then(needs_of(top))));
  Computation::Frame frame(computation);
  const Limbs room = frame.take(offsets.back());
  each.work /= runs.size();
  computation.for_each(runs.size(), each, [&](std::size_t i, Computation& own) {
    products[i].limbs = multiply_node(room.subspan(offsets[i]), runs[i], own);
  });
  assign(r, multiply_node(r, top, computation));
  computation.finish();
}

}  // namespace

void ProductTree::multiply(Limbs r, const Context& context) const {
  constexpr Word one = 1;
  const Leaf lone{{&one, 1}, 1};
  const Node root{leaves_.empty() ? std::span(&lone, 1) : leaves_, 0};
  if (useful_threads(context.threads(), limbs()) > 1 && context.memory_limit() == 0) {
    return multiply_on_threads(r, root, context);
  }
  Computation computation(context, needs_of(root), leaves_.size() * sizeof(Leaf));
  assign(r, multiply_node(r, root, computation));
  computation.finish();
}

}  // namespace nttmul::detail
