// Additions to a number that is spread over the ranks, whose carries may cross any of them.
#pragma once

#include <array>
#include <vector>

#include "mpi/group.hpp"
#include "multiply/context.hpp"
#include "plan/staged.hpp"

namespace nttmul::detail {

class SpreadSum {
 public:
  SpreadSum(const Group& group, Limbs block) : group_(group), block_(block), all_(group.size()) {}

  /// Adds carry_limbs at a limb of this rank's block. What leaves the block waits for `finish`.
  void add_at(std::size_t offset, ConstLimbs x);

  /// Collective. Each rank works out what reaches it from one round of summaries, so that a carry
  /// through all ones does not go from rank to rank.
  void finish();

 private:
  using Spill = std::array<Word, carry_limbs>;

  /// All that decides what a block passes on: its low limbs, and one that stands for the others.
  struct Summary {
    std::size_t size = 0;
    std::array<Word, carry_limbs + 1> limbs{};
    Spill spill{};
  };

  const Group& group_;
  Limbs block_;
  Spill spill_{};
  std::vector<Summary> all_;
};

}  // namespace nttmul::detail
