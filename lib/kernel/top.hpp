// The top of the transform: a circuit from plan/circuit.hpp, run on each column of the rows.
#pragma once

#include "kernel/lanes.hpp"
#include "kernel/split.hpp"

namespace nttmul::detail {

template <int Rows, int Inputs>
inline constexpr Circuit forward_circuit = Circuit::forward(Rows, Inputs);
template <int Rows>
inline constexpr Circuit inverse_circuit = Circuit::inverse(Rows);

/// One column: where its rows are read and written, and the roots that multiply them.
template <Lanes L>
struct Column {
  const Word* from;
  Spacing from_spacing;
  Word* to;
  Spacing to_spacing;
  bool bypass_cache;
  Roots forward;
  Roots inverse;
  L field;

  /// The result of a gate, given those of the gates before it.
  template <Op Operation>
  NTTMUL_INLINE typename L::Vec apply(const typename L::Vec* wires, int x, int y) const {
    if constexpr (Operation == Op::load) return L::load(from + from_spacing.offset(y));
    if constexpr (Operation == Op::add) return wires[x] + wires[y];
    if constexpr (Operation == Op::sub) return wires[x] - wires[y];
    if constexpr (Operation == Op::mul) return field.mul(wires[x], broadcast<L>(forward[y]));
    if constexpr (Operation == Op::mul_inverse)
      return field.mul(wires[x], broadcast<L>(inverse[y]));
    if constexpr (Operation == Op::mul_one) return field.mul_one(wires[x]);
    if constexpr (Operation == Op::lift) return field.lift(wires[x]);
    if constexpr (Operation == Op::lower) return field.lower(wires[x]);
    if constexpr (Operation == Op::reduce) return field.reduce(wires[x]);
    if constexpr (Operation == Op::reduce_lifted) return field.reduce_lifted(wires[x]);
    if constexpr (Operation == Op::store) {
      store(to + to_spacing.offset(y), wires[x]);
      return wires[x];
    }
  }

  NTTMUL_INLINE void store(Word* where, typename L::Vec x) const {
    if constexpr (L::can_stream) {
      if (bypass_cache) return L::stream(where, x);
    }
    L::store(where, x);
  }

  template <const Circuit& C, int... I>
  NTTMUL_INLINE void run(std::integer_sequence<int, I...> /*gates*/) const {
    typename L::Vec wires[C.size()];
    const bool in_order[] = {
        (wires[I] = apply<C[I].op>(wires, constant<C[I].x>, constant<C[I].y>), true)...};
    static_cast<void>(in_order);
  }

  /// This column and those after it, which are read `from_step` words apart.
  template <const Circuit& C>
  NTTMUL_INLINE void run(std::size_t columns, std::size_t from_step) {
    NTTMUL_NO_UNROLL for (std::size_t i = 1; i <= columns * parts<L>; ++i) {
      run<C>(std::make_integer_sequence<int, C.size()>{});
      from += L::width + (i % parts<L> == 0 ? from_step - block_words : 0);
      to += L::width;
    }
  }

  template <int N>
  static constexpr int constant = N;
};

template <Lanes L, int Rows, int Inputs>
NTTMUL_KERNEL void forward_columns(Word* rows, Spacing spacing, const Word* tile,
                                   std::size_t tile_step, std::size_t columns,
                                   const PrimeTables& prime, bool bypass_cache) {
  Column<L> column{tile,         {block_words, band_rows * block_words},
                   rows,         spacing,
                   bypass_cache, prime.forward.known,
                   {},           L(prime.modulus)};
  column.template run<forward_circuit<Rows, Inputs>>(columns, tile_step);
}

template <Lanes L, int Rows>
NTTMUL_KERNEL void inverse_columns(Word* to, const Word* rows, Spacing spacing, std::size_t columns,
                                   const PrimeTables& prime) {
  Column<L> column{rows,
                   spacing,
                   to,
                   spacing,
                   false,
                   prime.forward.known,
                   prime.inverse.known,
                   L(prime.modulus)};
  column.template run<inverse_circuit<Rows>>(columns, block_words);
}

/// The circuits for one number of rows. An operand of a balanced product fills only half of them.
template <Lanes L>
struct TopKernels {
  decltype(&forward_columns<L, min_rows, min_rows>) forward_half;
  decltype(forward_half) forward_full;
  decltype(&inverse_columns<L, min_rows>) inverse;
};

template <Lanes L>
inline constexpr auto top_kernels = []<int... I>(std::integer_sequence<int, I...>) {
  return std::array{TopKernels<L>{forward_columns<L, min_rows + I, (min_rows + I + 1) / 2>,
                                  forward_columns<L, min_rows + I, min_rows + I>,
                                  inverse_columns<L, min_rows + I>}...};
}
(std::make_integer_sequence<int, max_rows - min_rows + 1>{});

template <Lanes L>
void forward_top(Word* rows, const Shape& shape, Range columns, const Operand& operand,
                 std::span<const PrimeTables> fields, bool bypass_cache) {
  const TopKernels<L>& top = top_kernels<L>[shape.rows - min_rows];
  const int half = (shape.rows + 1) / 2;
  const bool full = operand.blocks > half * shape.columns();
  const int inputs = full ? shape.rows : half;
  auto* const split = tile_splitter<L>(*operand.layout);
  auto* const transform = full ? top.forward_full : top.forward_half;

  static_assert(tile_blocks >= group_blocks * max_rows);
  alignas(block_bytes) Word tile[tile_blocks * block_words];
  const std::size_t at_once = std::min(fields.size(), tile_blocks / group_blocks / inputs);
  const std::size_t width = std::min(tile_columns, std::bit_floor(tile_blocks / at_once / inputs));
  for (std::size_t first = columns.begin; first < columns.end; first += width) {
    const Range part{first, std::min(first + width, columns.end)};
    for (std::size_t t = 0; t < fields.size(); t += at_once) {
      const auto some = fields.subspan(t, std::min(at_once, fields.size() - t));
      split(tile, {inputs, shape.columns(), part}, operand, some);
      for (std::size_t i = 0; i < some.size(); ++i) {
        transform(rows + (t + i) * prime_stride(shape) + first * block_words, shape.spacing(),
                  tile + i * inputs * block_words, some.size() * inputs * block_words, part.size(),
                  some[i], bypass_cache);
      }
    }
  }
  if constexpr (L::can_stream) {
    if (bypass_cache) L::fence();
  }
}

/// Plain and |.| <= 2 -> plain and |.| <= 8.
template <Lanes L>
void inverse_top(Word* to, const Word* rows, const Shape& shape, std::size_t columns,
                 const PrimeTables& prime) {
  top_kernels<L>[shape.rows - min_rows].inverse(to, rows, shape.spacing(), columns, prime);
}

}  // namespace nttmul::detail
