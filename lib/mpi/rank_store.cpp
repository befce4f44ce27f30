#include "mpi/rank_store.hpp"

#include <algorithm>

namespace nttmul::detail {

RankStore::RankStore(const Group& group, const StagedPlan& plan, const StagedProduct& product,
                     const SpreadNumbers& numbers, const Options* watchers, std::size_t chunk_words)
    : group_(group),
      plan_(plan),
      product_(product),
      numbers_(numbers),
      watchers_(watchers),
      exchange_(group, plan.shape.row_count(), chunk_words),
      sum_(group, numbers.result_block),
      carry_starts_(group.size() + 1) {
  for (std::size_t rank = 0; rank < group.size(); ++rank) {
    carry_starts_[rank + 1] =
        carry_starts_[rank] + carry_rows(rank, group.rank()).size() * carry_limbs;
  }
  received_carries_.resize(carry_starts_.back());
}

void RankStore::read_operand(std::size_t operand, std::size_t step, Word* limbs) {
  move_runs(Towards::slab, numbers_.operands[operand], step, limbs);
}

void RankStore::write_slab(std::size_t operand, std::size_t step, Word* tiles) {
  move_tiles(Towards::owners, operand, step, tiles);
}

void RankStore::read_slab(std::size_t step, Word* tiles) {
  move_tiles(Towards::slab, 0, step, tiles);
}

void RankStore::write_product(std::size_t step, Word* limbs) {
  move_runs(Towards::owners, numbers_.result, step, limbs);
}

void RankStore::add_carries(Limbs carries, Limbs /*spare*/) {
  const std::size_t own = group_.rank();
  exchange_.run(
      carries.size(),
      [&](std::size_t peer, Exchange::Message& message) {
        const Range rows = carry_rows(own, peer);
        message.append(carries.data() + rows.begin * carry_limbs, rows.size() * carry_limbs);
      },
      [&](std::size_t peer, Exchange::Message& message) {
        message.append(received_carries_.data() + carry_starts_[peer],
                       carry_starts_[peer + 1] - carry_starts_[peer]);
      });
  const Word* carry = received_carries_.data();
  for (std::size_t peer = 0; peer < group_.size(); ++peer) {
    const Range rows = carry_rows(peer, own);
    for (std::size_t row = rows.begin; row < rows.end; ++row, carry += carry_limbs) {
      sum_.add_at(carry_places(peer).start(row) - numbers_.result.starts[own],
                  {carry, carry_limbs});
    }
  }
  sum_.finish();
}

void RankStore::advance(Stage /*stage*/, std::size_t done, std::size_t total) {
  if (watchers_ != nullptr) group_.together([&] { report(*watchers_, done, total); });
}

template <class InSlab, class AtOwner>
void RankStore::move(Towards towards, const InSlab& in_slab, const AtOwner& at_owner) {
  if (towards == Towards::slab) return exchange_.run(plan_.slot_words(), at_owner, in_slab);
  exchange_.run(plan_.slot_words(), in_slab, at_owner);
}

void RankStore::move_runs(Towards towards, const Spread& number, std::size_t step,
                          const Word* limbs) {
  const auto in_slab = [&](std::size_t owner, Exchange::Message& message) {
    const Range part = plan_.runs(plan_.slab(step, group_.rank())).within(number.block(owner));
    message.append(limbs + part.begin, part.size());
  };
  const auto at_owner = [&](std::size_t peer, Exchange::Message& message) {
    const Range block = number.block(group_.rank());
    const Runs runs = plan_.runs(plan_.slab(step, peer));
    for (Range left = runs.within(block); left.size() != 0;) {
      const std::size_t skipped = left.begin % runs.length;
      const std::size_t words = std::min(left.size(), runs.length - skipped);
      message.append(number.own + (runs.start(left.begin / runs.length) + skipped - block.begin),
                     words);
      left.begin += words;
    }
  };
  move(towards, in_slab, at_owner);
}

void RankStore::move_tiles(Towards towards, std::size_t operand, std::size_t step,
                           const Word* tiles) {
  // The driver works on a rank's own tile in place.
  const std::size_t own = group_.rank();
  const auto in_slab = [&](std::size_t owner, Exchange::Message& message) {
    if (owner == own || owner >= plan_.stripes()) return;
    const std::size_t columns = plan_.slab(step, own).size();
    message.append(tiles + plan_.offset_in_slab(owner, columns), plan_.tile_words(owner, columns));
  };
  const auto at_owner = [&](std::size_t peer, Exchange::Message& message) {
    if (peer == own || own >= plan_.stripes()) return;
    const Range columns = plan_.slab(step, peer);
    message.append(product_.resident(operand) + plan_.tile_words(own, columns.begin),
                   plan_.tile_words(own, columns.size()));
  };
  move(towards, in_slab, at_owner);
}

Runs RankStore::carry_places(std::size_t rank) const {
  const Runs runs = plan_.runs(plan_.columns_of(rank));
  return {runs.first + runs.length, 1, runs.stride, runs.length == 0 ? 0 : runs.count};
}

Range RankStore::carry_rows(std::size_t from, std::size_t to) const {
  return carry_places(from).within(numbers_.result.block(to));
}

}  // namespace nttmul::detail
