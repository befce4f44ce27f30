// The store of a product over MPI.
//
// Each rank keeps a stripe of the residues, and blocks of the operands and the result. In a step of
// a column stage every rank takes a slab of its own columns, so each transfer is an all-to-all.
#pragma once

#include <array>
#include <vector>

#include "mpi/carries.hpp"
#include "mpi/exchange.hpp"
#include "staged/driver.hpp"

namespace nttmul::detail {

/// A number over the ranks.
struct Spread {
  const Word* own = nullptr;        ///< this rank's block
  std::vector<std::size_t> starts;  ///< of each rank's block, and then the end of the last

  [[nodiscard]] Range block(std::size_t rank) const { return {starts[rank], starts[rank + 1]}; }
  [[nodiscard]] std::size_t limbs() const { return starts.back(); }
};

struct SpreadNumbers {
  std::array<Spread, 2> operands;
  Spread result;
  Limbs result_block;
};

class RankStore final : public Store {
 public:
  /// Gets all its memory, and calls no collective. `watchers` is null unless some rank has
  /// callbacks, and is then this rank's options.
  RankStore(const Group& group, const StagedPlan& plan, const StagedProduct& product,
            const SpreadNumbers& numbers, const Options* watchers, std::size_t chunk_words);

  [[nodiscard]] std::size_t sent_bytes() const { return exchange_.sent_bytes(); }

  void read_operand(std::size_t operand, std::size_t step, Word* limbs) override;
  void write_slab(std::size_t operand, std::size_t step, Word* tiles) override;
  void read_slab(std::size_t step, Word* tiles) override;
  void write_product(std::size_t step, Word* limbs) override;
  void add_carries(Limbs carries, Limbs spare) override;
  void advance(Stage stage, std::size_t done, std::size_t total) override;

  /// The stripes are resident, and a collective ends before it returns.
  void read_stripes(std::size_t /*stripe*/, Word* /*tiles*/) override {}
  void write_stripe(std::size_t /*stripe*/, Word* /*tiles*/) override {}
  void wait() override {}

 private:
  enum class Towards { slab, owners };

  template <class InSlab, class AtOwner>
  void move(Towards towards, const InSlab& in_slab, const AtOwner& at_owner);
  void move_runs(Towards towards, const Spread& number, std::size_t step, const Word* limbs);
  void move_tiles(Towards towards, std::size_t operand, std::size_t step, const Word* tiles);

  /// The limbs at which a rank's carries are due, and the rows whose carry lies in another's block.
  [[nodiscard]] Runs carry_places(std::size_t rank) const;
  [[nodiscard]] Range carry_rows(std::size_t from, std::size_t to) const;

  const Group& group_;
  const StagedPlan& plan_;
  const StagedProduct& product_;
  const SpreadNumbers& numbers_;
  const Options* watchers_;
  Exchange exchange_;
  SpreadSum sum_;
  std::vector<std::size_t> carry_starts_;  // in received_carries_, for each rank
  std::vector<Word> received_carries_;
};

}  // namespace nttmul::detail
