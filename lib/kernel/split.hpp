// Bytes of an operand -> coefficients modulo one prime.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

/// A coefficient is the sum of its digits times their weights: lifted, |.| <= 2.
/// The last digit is read through a window that starts at byte Window of the block.
template <Lanes L, int Digits, int Window>
class Splitter {
 public:
  NTTMUL_INLINE Splitter(const Layout& layout, const DigitWeights& weights, const Modulus& modulus)
      : layout_(layout), field_(modulus) {
    NTTMUL_UNROLL for (int j = 0; j < Digits; ++j) {
      weights_[j] = broadcast<L>(weights[j]);
      masks_[j] = L::repeat(low_bits(layout.width[j]));
    }
  }

  NTTMUL_INLINE void operator()(Word* out, const Byte* block) const {
    NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
      auto sum = field_.lift(digit(block, 0, part));
      NTTMUL_UNROLL for (int j = 1; j < Digits; ++j) {
        sum = sum + field_.mul(digit(block, j, part), weights_[j]);
      }
      L::store(out + part * L::width, sum);
    }
  }

  NTTMUL_INLINE void zero(Word* out) const {
    NTTMUL_UNROLL for (int part = 0; part < parts<L>; ++part) {
      L::store(out + part * L::width, field_.lift(L::from_ints(L::repeat(0))));
    }
  }

 private:
  NTTMUL_INLINE typename L::Vec digit(const Byte* block, int j, int part) const {
    const auto words = L::gather(block, layout_, j, part, j == Digits - 1 ? Window : 0);
    return L::from_ints((words >> L::load_ints(&layout_.shift[j][part * L::width])) & masks_[j]);
  }

  const Layout& layout_;
  L field_;
  typename L::Factor weights_[Digits];
  typename L::Ints masks_[Digits];
};

/// Some columns of the first `rows` rows of an operand whose rows are `row_blocks` long.
struct Tile {
  int rows;
  std::size_t row_blocks;
  Range columns;
};

/// Words from a row of a tile to the next, once split.
inline constexpr std::size_t tile_stride = tile_columns * block_words;

template <Lanes L, int Digits, int Window>
NTTMUL_KERNEL void split_tile(Word* __restrict out, Tile tile, const Operand& operand,
                              const DigitWeights& weights, const Modulus& modulus) {
  const Splitter<L, Digits, Window> split(*operand.layout, weights, modulus);
  const std::size_t bytes = operand.layout->bits;
  for (int row = 0; row < tile.rows; ++row) {
    Word* to = out + row * tile_stride;
    std::size_t block = row * tile.row_blocks + tile.columns.begin;
    const std::size_t end = block + tile.columns.size();
    const std::size_t end_in_place = std::min(end, operand.blocks_in_place);
    NTTMUL_NO_UNROLL for (; block < end_in_place; ++block, to += block_words) {
      const Byte* from = operand.bytes + block * bytes;
      split(to, from);
      L::prefetch(from, split_prefetch_bytes);
      L::prefetch(from, split_prefetch_bytes + block_bytes);
    }
    NTTMUL_NO_UNROLL for (; block < end; ++block, to += block_words) {
      if (block < operand.blocks) {
        split(to, &operand.tail[(block - operand.blocks_in_place) * bytes]);
      } else {
        split.zero(to);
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
