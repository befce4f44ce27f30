// Plans for a product whose residues are not all in one process's memory. Pure, as plan.hpp is.
//
// The packed residues of an operand are a matrix: its rows modulo one prime after another. The
// column stages take it in slabs of adjacent columns, and the row stage in stripes of adjacent
// rows. A slab and a stripe meet in a tile, which is contiguous in both, and so is one request to
// a disk or one message.
#pragma once

#include <optional>

#include "plan/plan.hpp"

namespace nttmul::detail {

/// The primes have roots for so many blocks. At that length they hold coefficients of 126 bits,
/// which makes NTTMUL_MAX_STAGED_LIMBS.
inline constexpr std::size_t max_staged_blocks = std::size_t{1} << 32;

/// The least that direct I/O can move, on most disks.
inline constexpr std::size_t sector_bytes = 512;

/// The rows of a stripe are whole nodes of the pass that packs them.
inline constexpr std::size_t stripe_unit = std::size_t{1} << packed_levels;

/// A slab of so many columns has tiles of whole pages.
inline constexpr std::size_t aligned_tile_columns = 64;
static_assert(aligned_tile_columns * stripe_unit * packed_block_words * sizeof(Word) % page_bytes ==
              0);

/// What a run of coefficients carries past its end.
inline constexpr std::size_t carry_limbs = block_words;

/// The limbs of an integer that go with a slab: `length` of them in each of its rows.
struct Runs {
  std::size_t first;
  std::size_t length;
  std::size_t stride;
  std::size_t count;

  [[nodiscard]] constexpr std::size_t start(std::size_t row) const { return first + row * stride; }

  /// How many of them lie below a limb.
  [[nodiscard]] constexpr std::size_t below(std::size_t limb) const {
    const std::size_t past = std::max(limb, first) - first;
    return std::min(past / stride * length + std::min(past % stride, length), count * length);
  }

  /// Which of them lie in a range of limbs.
  [[nodiscard]] constexpr Range within(Range limbs) const {
    return {below(limbs.begin), below(limbs.end)};
  }
};

struct StagedPlan {
  std::size_t an = 0;
  std::size_t bn = 0;  ///< from 1 to an
  bool square = false;
  Shape shape{};
  unsigned threads = 1;
  std::size_t slab_columns = 0;  ///< whole panels
  std::size_t stripe_rows = 0;

  /// The processes that share the columns. If `resident`, each keeps one stripe in its memory.
  std::size_t ranks = 1;
  bool resident = false;

  /// With two buffers, one is written and read while the threads work in the other.
  std::size_t slots = 1;

  [[nodiscard]] std::size_t operands() const { return square ? 1 : 2; }
  [[nodiscard]] std::size_t operand_limbs(std::size_t i) const { return i == 0 ? an : bn; }

  [[nodiscard]] std::size_t all_rows() const { return shape.primes * shape.row_count(); }
  [[nodiscard]] std::size_t stripes() const { return ceil_div(all_rows(), stripe_rows); }
  [[nodiscard]] Range stripe(std::size_t i) const {
    return {std::min(i * stripe_rows, all_rows()), std::min((i + 1) * stripe_rows, all_rows())};
  }

  [[nodiscard]] Range columns_of(std::size_t rank) const {
    return {shape.panels() * rank / ranks << shape.panel_depth,
            shape.panels() * (rank + 1) / ranks << shape.panel_depth};
  }

  /// Every rank takes so many slabs, of which its last may be narrow or empty.
  [[nodiscard]] std::size_t slabs() const {
    return ceil_div(ceil_div(shape.panels(), ranks) << shape.panel_depth, slab_columns);
  }
  [[nodiscard]] Range slab(std::size_t step, std::size_t rank = 0) const {
    const Range own = columns_of(rank);
    return {std::min(own.begin + step * slab_columns, own.end),
            std::min(own.begin + (step + 1) * slab_columns, own.end)};
  }

  [[nodiscard]] std::size_t limbs_in(std::size_t blocks) const {
    return blocks * shape.bits / sizeof(Word);
  }
  [[nodiscard]] Runs runs(Range columns) const {
    return {limbs_in(columns.begin), limbs_in(columns.size()), limbs_in(shape.row_blocks()),
            shape.row_count()};
  }

  /// Of a stripe. In memory a gap spreads its rows over the cache sets; a disk needs whole pages.
  [[nodiscard]] std::size_t panel_words(std::size_t i) const {
    return stripe(i).size() * shape.piece_words() + (resident ? block_words : 0);
  }
  [[nodiscard]] std::size_t tile_words(std::size_t i, std::size_t columns) const {
    return (columns >> shape.panel_depth) * panel_words(i);
  }

  /// A slab is its tiles end to end, and so is a stripe.
  [[nodiscard]] std::size_t offset_in_slab(std::size_t i, std::size_t columns) const {
    return i * tile_words(0, columns);
  }
  [[nodiscard]] std::size_t slab_words(std::size_t columns) const {
    return offset_in_slab(stripes() - 1, columns) + tile_words(stripes() - 1, columns);
  }
  [[nodiscard]] std::size_t stripe_words() const { return tile_words(0, shape.row_blocks()); }

  /// Whether direct I/O can move every tile, and every run of limbs too.
  [[nodiscard]] bool has_aligned_tiles() const { return slab_columns % aligned_tile_columns == 0; }
  [[nodiscard]] bool has_aligned_runs() const {
    return has_aligned_tiles() && slab_columns * shape.bits % sector_bytes == 0;
  }

  /// A slot holds a slab and then its limbs, or a stripe of each operand.
  [[nodiscard]] std::size_t slab_limbs() const {
    return shape.row_count() * limbs_in(slab_columns);
  }
  [[nodiscard]] std::size_t slot_words() const;

  /// The scratch is the slots, the resident stripes, the threads' buffers and each row's carry.
  [[nodiscard]] std::size_t resident_words() const {
    return resident ? operands() * stripe_words() : 0;
  }
  [[nodiscard]] std::size_t scratch_bytes() const;
  [[nodiscard]] std::size_t total_bytes() const;

  /// Of one operand, and of all that the three stages read and write, operands and result included.
  [[nodiscard]] std::size_t residue_bytes() const {
    return shape.primes * shape.blocks() * packed_block_words * sizeof(Word);
  }
  [[nodiscard]] std::size_t disk_bytes() const {
    return (2 * operands() + 2) * residue_bytes() + (2 * an + operands() * bn) * sizeof(Word);
  }
};

/// The fastest plan on so many ranks within the limit on each. If there is none, the smallest.
StagedPlan plan_spread(const Problem& problem, std::size_t ranks, const Tuning& tuning,
                       const Caches& caches);

/// Where b fits the memory, no residues need a disk: pieces of a stream past it.
struct OnePassPlan {
  std::size_t piece;
  std::size_t slots;
  Plan product;  ///< of one piece

  /// Its buffers are b, and in each slot a piece and its product.
  [[nodiscard]] std::size_t slot_words(std::size_t bn) const { return 2 * piece + bn; }
  [[nodiscard]] std::size_t buffer_bytes(std::size_t bn) const {
    return (bn + slots * slot_words(bn)) * sizeof(Word);
  }
};

/// One of the two, unless the memory is too little for either.
struct FilesPlan {
  std::optional<OnePassPlan> one_pass;
  std::optional<StagedPlan> staged;

  [[nodiscard]] bool exists() const { return one_pass || staged; }
};

/// The fastest way to multiply files. The problem's memory limit is for the whole process.
FilesPlan plan_files(const Problem& problem, const Tuning& tuning, const Caches& caches);

}  // namespace nttmul::detail
