// The three stages of a product whose residues are packed, as one thread does them in its buffer.
//
//   1. columns: a panel of an operand -> split -> top -> column passes -> packed residues
//   2. rows:    a row of a and of b -> descent -> that row of a, packed
//   3. columns: a packed panel -> column passes -> the caller, for the top and the CRT
//
// A panel is a few adjacent columns of all the rows. The buffer holds a panel, or a row of each
// operand, so each stage is one sweep over the residues. Packed panels lie one after another.
// That leaves the scattered accesses to stage 2, which has the most work to hide them.
#pragma once

#include <span>

#include "kernel/kernels.hpp"
#include "plan/scratch.hpp"

namespace nttmul::detail {

/// Packed residues modulo one prime take shape.words(), and the next lie prime_stride(shape) on.
class Panels {
 public:
  /// The buffer has buffer_words(shape) words.
  Panels(const Kernels& kernels, const Shape& shape, Word* buffer)
      : kernels_(kernels), shape_(shape), panel_(shape.panel()), buffer_(buffer) {}

  /// Stage 1, for whole panels.
  void forward(Word* packed, Range columns, const Operand& operand,
               std::span<const PrimeTables> fields) const;

  /// Stage 2, for any kind of descent but Descent::accumulate.
  void descend(Descent descent, Word* a, Word* b, Range rows, const PrimeTables& prime) const;

  /// Stage 3, for the panel that starts at a column. Each row that it returns is one of the top's,
  /// and holds the panel's part of 2^column_levels rows end to end.
  [[nodiscard]] Rows inverse(Word* packed, std::size_t column,
                             std::span<const PrimeTables> fields) const;

 private:
  [[nodiscard]] Rows buffered() const { return {buffer_, panel_.spacing(), prime_stride(panel_)}; }

  /// Between a packed panel and the buffer.
  void column_passes(Direction direction, Word* packed, std::size_t column,
                     std::span<const PrimeTables> fields) const;

  /// Those of them from `count` consecutive subtrees down.
  void passes_below(Direction direction, Word* data, Subtree first, std::size_t count, Word* packed,
                    const PrimeTables& prime) const;

  /// A packed row, for its first pass or for a copy.
  [[nodiscard]] PackedParts row_parts(Word* packed, std::size_t row, bool is_copy) const;

  const Kernels& kernels_;
  const Shape& shape_;
  Shape panel_;
  Word* buffer_;
};

}  // namespace nttmul::detail
