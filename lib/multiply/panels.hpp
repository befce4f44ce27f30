// The three stages of a product whose residues are packed, as one thread does them in its buffer.
//
//   1. columns: a panel of an operand -> split -> codelet -> column passes -> packed residues
//   2. rows:    a row of a and of b -> row transform -> that row of a, packed
//   3. columns: a packed panel -> column passes -> codelet -> a writer
//
// A panel is a few adjacent columns of all the rows. The buffer holds a panel, or a row of each
// operand, so each stage is one sweep over the residues. Packed panels lie one after another.
// That leaves the scattered accesses to stage 2, which has the most work to hide them.
#pragma once

#include <new>
#include <span>
#include <type_traits>

#include "kernel/kernels.hpp"
#include "plan/scratch.hpp"

namespace nttmul::detail {

/// Consecutive packed rows. Each panel is a piece of every one of them, end to end.
struct Stripe {
  Word* first = nullptr;
  std::size_t panel_words = 0;  ///< from a panel to the next
};

/// Some adjacent columns of all the rows, which are counted on from one prime to the next. An
/// integer that goes with it has just those columns of each row, end to end.
struct Slab {
  std::span<const Stripe> stripes;
  std::size_t stripe_rows;  ///< a multiple of 2^packed_levels
  std::size_t columns;
};

class Panels {
 public:
  /// The buffer has buffer_words(shape) words.
  Panels(const Kernels& kernels, const Shape& shape, Word* buffer)
      : kernels_(kernels), shape_(shape), panel_(shape.panel()), buffer_(buffer) {}

  /// Stage 1, for whole panels.
  void forward(const Slab& to, Range columns, const Operand& operand,
               std::span<const PrimeTables> fields) const;

  /// Stage 2, for any kind of row transform but RowMode::accumulate. The stripes begin at
  /// rows.begin.
  void transform_rows(RowMode mode, Stripe a, Stripe b, Range rows, const PrimeTables& prime) const;

  /// Stage 3, for whole panels. Each row is a run of a writer, as multiply/convolution.hpp
  /// describes it, and its slot is piece(from, row, columns.begin).
  template <class Writer>
  void emit(Writer& writer, const Slab& from, Range columns,
            std::span<const PrimeTables> fields) const {
    using Run = decltype(writer.open({}));
    static_assert(sizeof(Run) <= run_words * sizeof(Word) && std::is_trivially_destructible_v<Run>);
    Run* const runs = reinterpret_cast<Run*>(buffer_ + residue_words(panel_));
    for (std::size_t row = 0, first = 0; row < shape_.row_count(); ++row, first += from.columns) {
      new (runs + row) Run(writer.open({first + columns.begin, first + columns.end}));
    }
    for (std::size_t column = columns.begin; column < columns.end;
         column += shape_.panel_columns()) {
      column_passes(Direction::inverse, from, column, fields);
      feed(runs, from.columns, fields);
    }
    for (std::size_t row = 0; row < shape_.row_count(); ++row) {
      runs[row].close(piece(from, row, columns.begin));
    }
  }

  /// A row's part of the panel that starts at a column.
  [[nodiscard]] Word* piece(const Slab& slab, std::size_t row, std::size_t column) const {
    const Stripe& stripe = slab.stripes[row / slab.stripe_rows];
    return stripe.first + (column >> shape_.panel_depth) * stripe.panel_words +
           row % slab.stripe_rows * shape_.piece_words();
  }

 private:
  /// Each of these rows is one of the codelet's, and holds the panel's part of `fan` rows end to
  /// end.
  [[nodiscard]] Rows buffered() const { return {buffer_, panel_.spacing(), prime_stride(panel_)}; }

  /// The buffer goes through the inverse codelet into its first columns, and from there to the
  /// runs.
  template <class Run>
  void feed(Run* runs, std::size_t row_blocks, std::span<const PrimeTables> fields) const {
    const std::size_t width = shape_.panel_columns();
    const Rows all = buffered();
    // A panel has too many rows for the next output of each to wait in the cache.
    const auto ahead = static_cast<std::ptrdiff_t>(2 * shape_.fan() * row_blocks);
    for (std::size_t i = 0; i < shape_.fan(); ++i) {
      for (std::size_t t = 0; t < fields.size(); ++t) {
        kernels_.inverse_columns(all.from(t, 0), all.from(t, i * width), shape_.rows, width,
                                 fields[t]);
      }
      const Rows next = all.from(0, (i + 1) * width);
      for (int row = 0; row < shape_.rows; ++row) {
        runs[row * shape_.fan() + i].feed(
            {all.row(row), all.prime_stride, width, next.row(row), ahead});
      }
    }
  }

  /// Between a packed panel and the buffer.
  void column_passes(Direction direction, const Slab& slab, std::size_t column,
                     std::span<const PrimeTables> fields) const;

  /// A panel's rows from `row` on.
  struct Place {
    const Slab& slab;
    std::size_t row;
    std::size_t column;
  };

  /// Those passes from `count` consecutive subtrees down.
  void passes_below(Direction direction, Word* data, Subtree first, std::size_t count, Place place,
                    const PrimeTables& prime) const;

  /// The one that packs or unpacks, a stripe at a time.
  void packed_pass(Direction direction, Word* data, Range nodes, Place place,
                   const PrimeTables& prime) const;

  /// The first row of a stripe, for its first pass or for a copy.
  [[nodiscard]] PackedParts row_parts(Stripe stripe, std::size_t row, bool is_copy) const;

  const Kernels& kernels_;
  const Shape& shape_;
  Shape panel_;
  Word* buffer_;
};

}  // namespace nttmul::detail
