// A tree halves the limbs by their number, and each node's product replaces its limbs, padded with
// zeros. The subtrees that are short enough for one thread come first.
#include "arithmetic/word_product.hpp"

namespace nttmul::detail {
namespace {

Limbs half(Limbs x, std::size_t which) {
  return which == 0 ? x.first(x.size() / 2) : x.subspan(x.size() / 2);
}

void multiply_in_turn(Limbs x) {
  std::size_t size = 1;
  for (std::size_t i = 1; i < x.size(); ++i) {
    const Word factor = std::exchange(x[i], 0);
    x[size] = mpn_mul_1(x.data(), x.data(), static_cast<mp_size_t>(size), factor);
    size += x[size] != 0 ? 1 : 0;
  }
}

void join_halves(Limbs x, Computation& computation) {
  const ConstLimbs a = trimmed(half(x, 0));
  const ConstLimbs b = trimmed(half(x, 1));
  Computation::Frame frame(computation);
  const Limbs product = frame.take(a.size() + b.size());
  computation.multiply(product, a, b);
  assign(x, product);
}

void multiply_subtree(Limbs x, Computation& computation) {
  if (x.size() <= product_leaf_limbs) return multiply_in_turn(x);
  for (const std::size_t which : {0, 1}) multiply_subtree(half(x, which), computation);
  join_halves(x, computation);
}

/// Node `index` of those at that depth.
Limbs node(Limbs x, int depth, std::size_t index) {
  while (depth-- > 0) x = half(x, index >> depth & 1);
  return x;
}

std::size_t tree_work(std::size_t limbs) {
  return limbs * std::bit_width(limbs / product_leaf_limbs);
}

}  // namespace

Needs WordProduct::needs(std::size_t room, std::size_t limbs) {
  const std::size_t longest = std::min(room, limbs + 1);
  return {longest, longest, tree_work(limbs)};
}

std::array<ConstLimbs, 2> WordProduct::halves(Computation& computation) {
  static constexpr Word one = 1;
  close();
  const Limbs x = room_.first(used_);
  if (x.size() == 1) return {x, {&one, 1}};
  const int depth = std::max<int>(1, std::bit_width(x.size() / task_limbs));
  const std::size_t each = (x.size() >> depth) + 1;
  computation.for_each(
      std::size_t{1} << depth, {each, each, tree_work(each)},
      [&](std::size_t i, Computation& own) { multiply_subtree(node(x, depth, i), own); });
  for (int level = depth - 1; level > 0; --level) {
    for (std::size_t i = 0; i >> level == 0; ++i) join_halves(node(x, level, i), computation);
  }
  return {trimmed(half(x, 0)), trimmed(half(x, 1))};
}

ConstLimbs WordProduct::value(Computation& computation) {
  halves(computation);
  const Limbs x = room_.first(used_);
  if (x.size() > 1) join_halves(x, computation);
  return trimmed(x);
}

}  // namespace nttmul::detail
