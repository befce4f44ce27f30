#include "multiply/panels.hpp"

namespace nttmul::detail {

void Panels::forward(Word* packed, Range columns, const Operand& operand,
                     std::span<const PrimeTables> fields) const {
  const std::size_t fan = shape_.fan();
  const std::size_t width = shape_.panel_columns();
  for (std::size_t column = columns.begin; column < columns.end; column += width) {
    // Among the top's columns, the panel is `fan` runs; after the last comes the next panel.
    const auto start = [&](std::size_t i) {
      return i < fan ? i * shape_.row_blocks() + column : column + width;
    };
    for (std::size_t i = 0; i < fan; ++i) {
      const auto ahead = static_cast<std::ptrdiff_t>(start(i + 1) - start(i));
      kernels_.forward_top(buffered().from(0, i * width), shape_, {start(i), start(i) + width},
                           operand, fields, {.ahead = ahead});
    }
    column_passes(Direction::forward, packed, column, fields);
  }
}

void Panels::descend(Descent descent, Word* a, Word* b, Range rows,
                     const PrimeTables& prime) const {
  Word* const x = buffer_;
  Word* const y = b == a ? x : buffer_ + row_slot_words(shape_);
  for (std::size_t row = rows.begin; row < rows.end; ++row) {
    kernels_.unpack(Direction::forward, x, row_parts(a, row, false), prime);
    if (y != x) {
      kernels_.unpack(Direction::forward, y, row_parts(b, row, !transforms_b(descent, a, b)),
                      prime);
    }
    const std::size_t next = shape_.packed_offset(row + 1, 0);
    const Upcoming upcoming{.a = a + next,
                            .b = b + next,
                            .piece_words = shape_.piece_words(),
                            .pieces = row + 1 == rows.end ? 0 : shape_.panels(),
                            .piece_stride = shape_.panel_words()};
    kernels_.descend(descent, x, y, {row << packed_levels, shape_.row_depth - packed_levels},
                     1 << packed_levels, prime, upcoming, nullptr);
    kernels_.pack(inverts(descent) ? Direction::inverse : Direction::forward, x,
                  row_parts(a, row, !inverts(descent)), prime);
  }
}

Rows Panels::inverse(Word* packed, std::size_t column, std::span<const PrimeTables> fields) const {
  column_passes(Direction::inverse, packed, column, fields);
  return buffered();
}

void Panels::column_passes(Direction direction, Word* packed, std::size_t column,
                           std::span<const PrimeTables> fields) const {
  for (std::size_t t = 0; t < fields.size(); ++t, packed += prime_stride(shape_)) {
    for (std::size_t row = 0; row < static_cast<std::size_t>(shape_.rows); ++row) {
      passes_below(direction, buffered().from(t, 0).row(row), {row, panel_.depth}, 1,
                   packed + shape_.packed_offset(row * shape_.fan(), column), fields[t]);
    }
  }
}

void Panels::passes_below(Direction direction, Word* data, Subtree first, std::size_t count,
                          Word* packed, const PrimeTables& prime) const {
  const bool forward = direction == Direction::forward;
  const int unpacked_levels = first.depth - shape_.panel_depth - packed_levels;
  if (unpacked_levels == 0) {
    const PackedParts parts{.first = packed,
                            .nodes = {first.node, first.node + count},
                            .stride = shape_.piece_words(),
                            .piece_blocks = shape_.panel_columns(),
                            .streams = true};
    return (forward ? kernels_.pack : kernels_.unpack)(direction, data, parts, prime);
  }
  const int levels = first_levels(unpacked_levels, kernels_.pass_levels);
  if (forward) kernels_.pass(direction, data, first, count, levels, prime);
  passes_below(direction, data, {first.node << levels, first.depth - levels}, count << levels,
               packed, prime);
  if (!forward) kernels_.pass(direction, data, first, count, levels, prime);
}

PackedParts Panels::row_parts(Word* packed, std::size_t row, bool is_copy) const {
  const std::size_t pieces = shape_.panels() >> (is_copy ? 0 : packed_levels);
  return {.first = packed + shape_.packed_offset(row, 0),
          .nodes = {row, row + 1},
          .stride = pieces * shape_.panel_words(),
          .piece_blocks = shape_.panel_columns(),
          .pieces = pieces,
          .piece_stride = shape_.panel_words(),
          .is_copy = is_copy};
}

}  // namespace nttmul::detail
