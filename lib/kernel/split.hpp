// Bytes of an operand -> coefficients modulo some primes.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

/// The digits of as many blocks as stay in registers. The last digit is read through a window that
/// starts at byte Window of its block.
template <Lanes L, int Digits, int Window>
class DigitGroup {
 public:
  static constexpr int size = std::max<int>(1, group_blocks / parts<L>);

  NTTMUL_INLINE DigitGroup(const Byte* first, const Layout& layout) {
    NTTMUL_UNROLL for (int r = 0; r < size * parts<L>; ++r) {
      const int part = r % parts<L>;
      NTTMUL_UNROLL for (int j = 0; j < Digits; ++j) {
        const int window = j == Digits - 1 ? Window : 0;  // NOLINT(bugprone-branch-clone)
        const auto words = L::gather(first + r / parts<L> * layout.bits, layout, j, part, window);
        const auto shift = L::load_ints(&layout.shift[j][part * L::width]);
        digits_[r][j] = L::from_ints((words >> shift) & L::repeat(layout.mask[j]));
      }
    }
  }

  /// A coefficient is the sum of its digits times their weights: lifted, |.| <= 2.
  NTTMUL_INLINE void weigh(Word* out, std::size_t stride, const PrimeTables& prime) const {
    const L field(prime.modulus);
    NTTMUL_UNROLL for (int r = 0; r < size * parts<L>; ++r) {
      auto sum = field.lift(digits_[r][0]);
      NTTMUL_UNROLL for (int j = 1; j < Digits; ++j) {
        sum = sum + field.mul(digits_[r][j], broadcast<L>(prime.digit_weights[j]));
      }
      L::store(out + r / parts<L> * stride + r % parts<L> * L::width, sum);
    }
  }

 private:
  typename L::Vec digits_[size * parts<L>][Digits];
};

/// Some whole groups of columns of the first `rows` rows of an operand whose rows are `row_blocks`
/// long. Once split, each column holds its rows modulo one prime after another.
struct Tile {
  int rows;
  std::size_t row_blocks;
  Range columns;
};

template <Lanes L>
NTTMUL_INLINE void store_zeros(Word* out, std::size_t stride, const Modulus& modulus) {
  const auto zero = L(modulus).lift(L::from_ints(L::repeat(0)));
  NTTMUL_UNROLL for (std::size_t r = 0; r < group_blocks * parts<L>; ++r) {
    L::store(out + r / parts<L> * stride + r % parts<L> * L::width, zero);
  }
}

template <Lanes L, int Digits, int Window>
NTTMUL_KERNEL void split_tile(Word* __restrict out, Tile tile, const Operand& __restrict operand,
                              std::span<const PrimeTables> fields) {
  using Group = DigitGroup<L, Digits, Window>;
  const Layout& layout = *operand.layout;
  const std::size_t bytes = layout.bits;
  const std::size_t prime_words = tile.rows * block_words;
  const std::size_t stride = fields.size() * prime_words;
  NTTMUL_NO_UNROLL for (int row = 0; row < tile.rows; ++row) {
    Word* column = out + row * block_words;
    std::size_t block = row * tile.row_blocks + tile.columns.begin;
    const std::size_t end = block + tile.columns.size();
    const std::size_t filled = std::min(end, round_up(operand.blocks, group_blocks));
    NTTMUL_NO_UNROLL for (; block < filled; block += Group::size, column += Group::size * stride) {
      const Byte* from = block < operand.blocks_in_place
                             ? operand.bytes + block * bytes
                             : &operand.tail[(block - operand.blocks_in_place) * bytes];
      const Group group(from, layout);
      NTTMUL_UNROLL for (int line = 0; line < (Group::size * (Digits + 1) + 1) / 2; ++line) {
        L::prefetch(from, limb_prefetch_bytes + line * block_bytes);
      }
      Word* to = column;
      NTTMUL_NO_UNROLL for (const PrimeTables& prime : fields) {
        group.weigh(to, stride, prime);
        to += prime_words;
      }
    }
    NTTMUL_NO_UNROLL for (; block < end; block += group_blocks, column += group_blocks * stride) {
      for (std::size_t t = 0; t < fields.size(); ++t) {
        store_zeros<L>(column + t * prime_words, stride, fields[t].modulus);
      }
    }
  }
}

template <Lanes L>
NTTMUL_INLINE auto* tile_splitter(const Layout& layout) {
  if (layout.digits == 1) return split_tile<L, 1, 0>;
  if (layout.digits == 2) return split_tile<L, 2, 0>;
  return layout.window[2] == 0 ? split_tile<L, 3, 0> : split_tile<L, 3, far_window>;
}

}  // namespace nttmul::detail
