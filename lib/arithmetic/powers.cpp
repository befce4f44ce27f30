#include "arithmetic/powers.hpp"

namespace nttmul::detail {
namespace {

Power stripped(ConstLimbs limbs, std::size_t zeros) {
  Power power{trimmed(limbs), zeros};
  for (; power.limbs.size() > 2 && power.limbs[0] == 0; ++power.zeros) {
    power.limbs = power.limbs.subspan(1);
  }
  return power;
}

}  // namespace

Needs Powers::needs(const ChunkTree& tree, int count) {
  return {tree.span(count), tree.span(count) / 2, tree.span(count)};
}

Powers::Powers(Word chunk_base, const ChunkTree& tree, int count, Computation& computation)
    : frame_(computation) {
  if (count == 0) return;
  const Limbs first = frame_.take(tree.leaf);
  first[0] = chunk_base;
  for (std::size_t i = 1; i < first.size(); ++i) {
    first[i] = multiply_add(first.data(), first.first(i), chunk_base, 0);
  }
  powers_[0] = stripped(first, 0);
  for (int level = 1; level < count; ++level) {
    const auto& [root, zeros] = powers_[level - 1];
    const Limbs square = frame_.take(2 * root.size());
    computation.multiply(square, root, root);
    powers_[level] = stripped(square, 2 * zeros);
  }
}

}  // namespace nttmul::detail
