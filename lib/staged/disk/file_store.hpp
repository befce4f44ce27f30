// The store of a product on disk.
//
// Slabs lie one after another, so the column stages are sequential and the row stage takes a tile
// from each. The result's file is not needed until the last stage, so the first slabs of b lie in
// it.
#pragma once

#include <optional>
#include <vector>

#include "plan/staged.hpp"
#include "staged/disk/numbers.hpp"
#include "staged/disk/transfers.hpp"
#include "staged/disk/unforked.hpp"
#include "staged/store.hpp"

namespace nttmul::detail {

/// The files of a product, and whom to tell of its progress. A square has the same operand twice.
struct ProductFiles {
  std::array<OperandFile*, 2> operands;
  ResultFile& result;
  File& scratch;
  std::function<void(Stage, std::size_t done, std::size_t total)> advance;
};

class FileStore final : public Store {
 public:
  /// Reserves all the disk space. Its transfers are to and from `slots`.
  FileStore(const StagedPlan& plan, const ProductFiles& files, Limbs slots);

  static std::size_t scratch_bytes(const StagedPlan& plan);

  void read_operand(std::size_t operand, std::size_t step, Word* limbs) override;
  void write_slab(std::size_t operand, std::size_t step, Word* tiles) override;
  void read_stripes(std::size_t stripe, Word* tiles) override;
  void write_stripe(std::size_t stripe, Word* tiles) override;
  void read_slab(std::size_t step, Word* tiles) override;
  void write_product(std::size_t step, Word* limbs) override;
  void add_carries(Limbs carries, Limbs spare) override;
  void wait() override { transfers_.wait(); }
  void advance(Stage stage, std::size_t done, std::size_t total) override {
    files_.advance(stage, done, total);
  }

 private:
  enum class Way { read, write };

  /// The limbs of a row of the result that the carry from the row below can change: the first few,
  /// any run of all ones after them, and the limb that ends it. They wait here for that carry.
  struct RowStart {
    std::array<Word, carry_limbs> first{};
    std::size_t ones = 0;
    std::optional<Word> last;

    /// Returns how many limbs it takes from the row's next run.
    std::size_t take(ConstLimbs run, bool is_first);
  };

  /// Asks for direct I/O if the requests to come are aligned for it.
  void set_aligned(File& file, bool aligned) const { file.bypass_cache(aligned && slots_.holds()); }

  /// Between memory and a slab, from a word of it on.
  void move(Way way, std::size_t operand, std::size_t step, std::size_t first, Limbs words) const;
  void move_slab(Way way, std::size_t operand, std::size_t step, Word* tiles);
  void move_stripe(Way way, std::size_t operand, std::size_t stripe, Word* tiles);

  const StagedPlan& plan_;
  const ProductFiles& files_;
  Unforked slots_;

  std::vector<RowStart> row_starts_;
  Transfers transfers_;  // the last, as its threads use the others
};

}  // namespace nttmul::detail
