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

ConstLimbs multiply_in_turn(Limbs room, std::span<const Leaf> leaves, const Backend& backend) {
  std::array<Word, product_leaf_limbs + 2> copy;  // NOLINT(*-member-init)
  room[0] = 1;
  Limbs x = room.first(1);
  for (const Leaf& leaf : leaves) {
    ConstLimbs longer = leaf.limbs;
    if (longer.size() == 1) {
      room[x.size()] = multiply_add(x.data(), x, longer[0], 0);
    } else {
      ConstLimbs shorter(copy.begin(), std::ranges::copy(x, copy.begin()).out);
      if (longer.size() < shorter.size()) std::swap(longer, shorter);
      multiply_basecase(room.data(), longer.data(), longer.size(), shorter.data(), shorter.size(),
                        backend);
    }
    x = trimmed(room.first(x.size() + leaf.limbs.size()));
  }
  return x;
}

/// The trimmed product, in `room` unless it is a lone factor.
ConstLimbs multiply_node(Limbs room, const Node& node, Computation& computation) {
  if (node.leaves.size() == 1) return node.leaves[0].limbs;
  if (node.is_short()) {
    computation.advance(node.limbs());
    return multiply_in_turn(room, node.leaves, computation.backend());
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

ProductTree::ProductTree(std::size_t count) {
  static constexpr Word one = 1;
  leaves_.reserve(count + 1);
  add({&one, 1});
}

void ProductTree::multiply(Limbs r, const Context& context) const {
  const Node root = leaves_.size() == 1 ? Node{leaves_, 0} : Node{std::span(leaves_).subspan(1), 1};
  if (root.is_short() && !has_callbacks(context.options)) {
    return assign(r, multiply_in_turn(r, root.leaves, context.backend));
  }
  if (context.threads() > 1 && context.memory_limit() == 0) {
    return multiply_on_threads(r, root, context);
  }
  Computation computation(context, needs_of(root), leaves_.size() * sizeof(Leaf));
  assign(r, multiply_node(r, root, computation));
  computation.finish();
}

}  // namespace nttmul::detail
