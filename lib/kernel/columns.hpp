// The first levels of the column transform: a codelet from plan/codelet.hpp, run on each column.
#pragma once

#include "kernel/lanes.hpp"
#include "kernel/split.hpp"

namespace nttmul::detail {

template <Growth G, int Count, int Inputs>
inline constexpr Codelet forward_codelet = Codelet::forward(Count, Inputs, G);
template <int Count>
inline constexpr Codelet inverse_codelet = Codelet::inverse(Count);

/// Consecutive columns: where their rows are read and written.
struct Columns {
  const Word* from;
  Spacing from_spacing;
  std::size_t from_step;  ///< words from a column to the next
  Word* to;
  Spacing to_spacing;
  std::size_t count;
  bool has_last_row = true;
  bool bypass_cache = false;
};

template <int N>
inline constexpr int constant = N;

/// A step's result from the values x and y, or from x and the row or the root numbered n. A
/// butterfly leaves its difference in `second`.
template <Lanes L, Op Operation>
NTTMUL_INLINE typename L::Vec apply(typename L::Vec x, typename L::Vec y, int n,
                                    typename L::Vec& second, const Columns& at, Roots roots,
                                    const L& field) {
  if constexpr (Operation == Op::load) return L::load(at.from + at.from_spacing.offset(n));
  if constexpr (Operation == Op::add) return x + y;
  if constexpr (Operation == Op::sub) return x - y;
  if constexpr (Operation == Op::mul) return field.mul(x, broadcast<L>(roots[n]));
  if constexpr (Operation == Op::butterfly) field.butterfly(x, second = y, broadcast<L>(roots[n]));
  if constexpr (Operation == Op::difference) return second;
  if constexpr (Operation == Op::mul_one) return field.mul_one(x);
  if constexpr (Operation == Op::remove_bias) return field.remove_bias(x);
  if constexpr (Operation == Op::reduce) return field.reduce(x);
  if constexpr (Operation == Op::reduce_biased) return field.reduce_biased(x);
  constexpr bool streams = Operation == Op::stream || Operation == Op::stream_last;
  if (Operation == Op::stream_last && !at.has_last_row) return x;
  if constexpr (streams && L::can_stream) {
    if (at.bypass_cache) return L::stream(at.to + at.to_spacing.offset(n), x), x;
  }
  if constexpr (Operation == Op::store || streams) {
    L::store(at.to + at.to_spacing.offset(n), x);
  }
  return x;
}

template <Lanes L, const Codelet& C, int... I>
NTTMUL_STEPS void run_steps(const Columns& at, Roots roots, const L& field,
                            std::integer_sequence<int, I...> /*steps*/) {
  typename L::Vec second{};
  typename L::Vec values[C.size()];
  values[0] = second;  // what a load takes as its operands
  const std::monostate in_order[] = {
      (values[I] = apply<L, C[I].op>(values[constant<C[I].x>], values[constant<C[I].y>],
                                     constant<C[I].n>, second, at, roots, field),
       std::monostate{})...};
  static_cast<void>(in_order);
}

template <Lanes L, const Codelet& C>
NTTMUL_KERNEL void run_codelet(const Columns& columns, Roots roots, const Modulus& modulus) {
  const L field(modulus);
  Columns at = columns;
  NTTMUL_NO_UNROLL for (std::size_t i = 1; i <= at.count * parts<L>; ++i) {
    run_steps<L, C>(at, roots, field, std::make_integer_sequence<int, C.size()>{});
    at.from += L::width + (i % parts<L> == 0 ? at.from_step - block_words : 0);
    at.to += L::width;
  }
}

using ColumnKernel = void (*)(const Columns&, Roots, const Modulus&);

/// The codelets for one number of rows. An operand of a balanced product fills only half of them.
struct ColumnKernels {
  ColumnKernel forward_half;
  ColumnKernel forward_full;
  ColumnKernel inverse;
};

#ifdef __clang_analyzer__
inline constexpr int row_counts = 1;  // clang-tidy would spend minutes on copies of the same code
#else
inline constexpr int row_counts = max_rows - min_rows + 1;
#endif

template <Lanes L, int Count, int Even = even_rows(Count)>
inline constexpr ColumnKernels column_kernels_of{
    run_codelet<L, forward_codelet<L::growth, Even, Even / 2>>,
    run_codelet<L, forward_codelet<L::growth, Even, Even>>, run_codelet<L, inverse_codelet<Count>>};

template <Lanes L>
inline constexpr auto column_kernels = []<int... I>(std::integer_sequence<int, I...>) {
  return std::array{column_kernels_of<L, min_rows + I>...};
}
(std::make_integer_sequence<int, row_counts>{});

template <Lanes L>
void forward_columns(Rows to, ColumnShape shape, Range columns, const Operand& operand,
                     std::span<const PrimeTables> fields, ColumnHints hints) {
  const ColumnKernels& codelets = column_kernels<L>[shape.rows - min_rows];
  const int half = even_rows(shape.rows) / 2;
  const bool full = operand.blocks > half * shape.columns;
  const int inputs = full ? 2 * half : half;
  auto* const transform = full ? codelets.forward_full : codelets.forward_half;

  static_assert(tile_blocks >= group_blocks * max_rows);
  alignas(block_bytes) Word tile[tile_blocks * block_words];
  const std::size_t at_once = std::min(fields.size(), tile_blocks / group_blocks / inputs);
  const std::size_t width = std::min(tile_columns, std::bit_floor(tile_blocks / at_once / inputs));
  for (std::size_t first = columns.begin; first < columns.end; first += width) {
    const Range part{first, std::min(first + width, columns.end)};
    for (std::size_t t = 0; t < fields.size(); t += at_once) {
      const auto some = fields.subspan(t, std::min(at_once, fields.size() - t));
      tile_splitter<L>(operand.layout->digits, some.size() == 1)(
          tile, {inputs, shape.columns, part, hints.ahead}, operand, some);
      for (std::size_t i = 0; i < some.size(); ++i) {
        transform({.from = tile + i * inputs * block_words,
                   .from_spacing = {block_words, band_rows * block_words},
                   .from_step = some.size() * inputs * block_words,
                   .to = to.from(t + i, first - columns.begin).first,
                   .to_spacing = to.spacing,
                   .count = part.size(),
                   .has_last_row = shape.rows % 2 == 0,
                   .bypass_cache = hints.bypass_cache},
                  some[i].forward.known, some[i].modulus);
      }
    }
  }
  if constexpr (L::can_stream) {
    if (hints.bypass_cache) L::fence();
  }
}

/// Plain and |.| <= 2 -> plain and |.| <= 8.
template <Lanes L>
void inverse_columns(Rows to, Rows from, int rows, std::size_t columns, const PrimeTables& prime) {
  column_kernels<L>[rows - min_rows].inverse(
      {from.first, from.spacing, block_words, to.first, to.spacing, columns}, prime.inverse.known,
      prime.modulus);
}

}  // namespace nttmul::detail
