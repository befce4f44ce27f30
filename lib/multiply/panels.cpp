#include "multiply/panels.hpp"

namespace nttmul::detail {

void Panels::forward(const Slab& to, Range columns, const Operand& operand,
                     std::span<const PrimeTables> fields) const {
  const std::size_t fan = shape_.fan();
  const std::size_t width = shape_.panel_columns();
  for (std::size_t column = columns.begin; column < columns.end; column += width) {
    // Among the codelet's columns, the panel is `fan` runs; after the last comes the next panel.
    const auto start = [&](std::size_t i) {
      return i < fan ? i * to.columns + column : column + width;
    };
    for (std::size_t i = 0; i < fan; ++i) {
      const auto ahead = static_cast<std::ptrdiff_t>(start(i + 1) - start(i));
      kernels_.forward_columns(buffered().from(0, i * width), {shape_.rows, fan * to.columns},
                               {start(i), start(i) + width}, operand, fields, {.ahead = ahead});
    }
    column_passes(Direction::forward, to, column, fields);
  }
}

void Panels::transform_rows(RowMode mode, Stripe a, Stripe b, Range rows,
                            const PrimeTables& prime) const {
  Word* const x = buffer_;
  Word* const y = b.first == a.first ? x : buffer_ + row_slot_words(shape_);
  const std::size_t next = shape_.piece_words();
  for (std::size_t row = rows.begin; row < rows.end; ++row, a.first += next, b.first += next) {
    kernels_.unpack(Direction::forward, x, row_parts(a, row, false), prime);
    if (y != x) {
      kernels_.unpack(Direction::forward, y, row_parts(b, row, !transforms_b(mode, x, y)), prime);
    }
    const Upcoming upcoming{.a = a.first + next,
                            .b = b.first + next,
                            .piece_words = next,
                            .pieces = row + 1 == rows.end ? 0 : shape_.panels(),
                            .piece_stride = a.panel_words};
    kernels_.transform_rows(mode, x, y, {row << packed_levels, shape_.row_depth - packed_levels},
                            1 << packed_levels, prime, upcoming, nullptr);
    kernels_.pack(inverts(mode) ? Direction::inverse : Direction::forward, x,
                  row_parts(a, row, !inverts(mode)), prime);
  }
}

void Panels::column_passes(Direction direction, const Slab& slab, std::size_t column,
                           std::span<const PrimeTables> fields) const {
  for (std::size_t t = 0; t < fields.size(); ++t) {
    for (std::size_t row = 0; row < static_cast<std::size_t>(shape_.rows); ++row) {
      passes_below(direction, buffered().from(t, 0).row(row), {row, panel_.depth}, 1,
                   {slab, t * shape_.row_count() + row * shape_.fan(), column}, fields[t]);
    }
  }
}

void Panels::passes_below(Direction direction, Word* data, Subtree first, std::size_t count,
                          Place place, const PrimeTables& prime) const {
  const bool forward = direction == Direction::forward;
  const int unpacked_levels = first.depth - shape_.panel_depth - packed_levels;
  if (unpacked_levels == 0) {
    return packed_pass(direction, data, {first.node, first.node + count}, place, prime);
  }
  const int levels = first_levels(unpacked_levels, kernels_.pass_levels);
  if (forward) kernels_.pass(direction, data, first, count, levels, prime);
  passes_below(direction, data, {first.node << levels, first.depth - levels}, count << levels,
               place, prime);
  if (!forward) kernels_.pass(direction, data, first, count, levels, prime);
}

void Panels::packed_pass(Direction direction, Word* data, Range nodes, Place place,
                         const PrimeTables& prime) const {
  const auto kernel = direction == Direction::forward ? kernels_.pack : kernels_.unpack;
  while (nodes.size() != 0) {
    const std::size_t rest = place.slab.stripe_rows - place.row % place.slab.stripe_rows;
    const std::size_t count = std::min(nodes.size(), rest >> packed_levels);
    kernel(direction, data,
           {.first = piece(place.slab, place.row, place.column),
            .nodes = {nodes.begin, nodes.begin + count},
            .stride = shape_.piece_words(),
            .piece_blocks = shape_.panel_columns(),
            .streams = true},
           prime);
    nodes.begin += count;
    place.row += count << packed_levels;
    data += (count << packed_levels) * shape_.panel_columns() * block_words;
  }
}

PackedParts Panels::row_parts(Stripe stripe, std::size_t row, bool is_copy) const {
  const std::size_t pieces = shape_.panels() >> (is_copy ? 0 : packed_levels);
  return {.first = stripe.first,
          .nodes = {row, row + 1},
          .stride = pieces * stripe.panel_words,
          .piece_blocks = shape_.panel_columns(),
          .pieces = pieces,
          .piece_stride = stripe.panel_words,
          .is_copy = is_copy};
}

}  // namespace nttmul::detail
