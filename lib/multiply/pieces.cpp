#include "multiply/pieces.hpp"

#include "multiply/limbs.hpp"

namespace nttmul::detail {

void PieceSweep::deposit(Limbs r, Limbs product, Limbs carried, bool accumulate) {
  add(product, carried);
  if (accumulate) add(product, r);
  if (product.data() != r.data()) std::ranges::copy(product.first(r.size()), r.begin());
  std::ranges::copy(product.subspan(r.size()), carried.begin());
}

void PieceSweep::join(Limbs round, std::size_t slice, std::size_t bn) const {
  const std::size_t last = ceil_div(round.size(), slice) - 1;
  const Limbs beyond{overhang(last), bn};
  for (std::size_t index = 0; index < last; ++index) {
    const Limbs above = round.subspan((index + 1) * slice);
    const ConstLimbs carried{overhang(index), bn};
    const std::size_t inside = std::min(bn, above.size());
    const Word carry = add(above, carried.first(inside));
    add(beyond, {&carry, 1});
    add(beyond, carried.subspan(inside));
  }
  std::ranges::copy(beyond, overhang(0));
}

}  // namespace nttmul::detail
