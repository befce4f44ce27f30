#include "mpi/carries.hpp"

#include <algorithm>

#include "multiply/limbs.hpp"

namespace nttmul::detail {
namespace {

/// The number whose limbs are the block's and then the spill's, += x.
void add_spilling(Limbs block, Limbs spill, ConstLimbs x) {
  const std::size_t inside = std::min(block.size(), x.size());
  if (inside != 0) add(spill, add(block, x.first(inside)));
  add(spill, x.subspan(inside));
}

}  // namespace

void SpreadSum::add_at(std::size_t offset, ConstLimbs x) {
  add_spilling(block_.subspan(offset), spill_, x);
}

void SpreadSum::finish() {
  Summary own{std::min(block_.size(), carry_limbs + 1), {}, spill_};
  const std::size_t low = std::min(block_.size(), carry_limbs);
  move_limbs(own.limbs, block_.first(low));
  own.limbs.back() =
      std::ranges::all_of(block_.subspan(low), [](Word x) { return x == ~Word{0}; }) ? ~Word{0} : 0;
  group_.gather(own, std::span(all_));

  Spill arriving{};
  for (Summary& below : std::span(all_).first(group_.rank())) {
    add_spilling(std::span(below.limbs).first(below.size), below.spill, arriving);
    arriving = below.spill;
  }
  add_at(0, arriving);
}

}  // namespace nttmul::detail
