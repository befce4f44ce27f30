// Bytes of an operand -> coefficients modulo some primes.
#pragma once

#include "kernel/block_bytes.hpp"

namespace nttmul::detail {

/// What digits are worth modulo one prime.
template <Lanes L, int Digits>
class Weights {
 public:
  NTTMUL_INLINE explicit Weights(const PrimeTables& prime) : field_(prime.modulus) {
    NTTMUL_UNROLL for (int j = 1; j < Digits; ++j) weights_[j] =
        broadcast<L>(prime.digit_weights[j]);
  }

  NTTMUL_INLINE typename L::Vec operator()(const typename L::Vec* digits) const {
    return field_.template weigh<Digits>(digits, weights_);
  }

 private:
  L field_;
  typename L::Factor weights_[Digits];
};

/// Some whole groups of columns of the first `rows` rows of an operand whose rows are `row_blocks`
/// long. Once split, each column holds its rows modulo one prime after another.
struct Tile {
  int rows;
  std::size_t row_blocks;
  Range columns;
  std::ptrdiff_t ahead;  ///< blocks to what is worth prefetching
};

/// A lone prime keeps its constants in registers. Several share the digits of a group of blocks.
template <Lanes L, int Digits, bool Lone>
NTTMUL_KERNEL void split_tile(Word* __restrict out, Tile tile, const Operand& __restrict operand,
                              std::span<const PrimeTables> fields) {
  constexpr int together = Lone || L::registers > 16 ? group_blocks : 2;
  const std::size_t bytes = operand.layout->bits;
  const std::size_t prime_words = tile.rows * block_words;
  const std::size_t stride = fields.size() * prime_words;
  const std::size_t filled = round_up(operand.blocks, group_blocks);
  const std::size_t shared = Lone ? 0 : fields.size();
  const Weights<L, Digits> lone(fields[0]);
  NTTMUL_NO_UNROLL for (int part = 0; part < parts<L>; ++part) {
    const BlockBytes<L, Digits> reader(*operand.layout, part);
    NTTMUL_NO_UNROLL for (int row = 0; row < tile.rows; ++row) {
      Word* to = out + row * block_words + part * L::width;
      const std::size_t first = row * tile.row_blocks + tile.columns.begin;
      const std::size_t end = first + tile.columns.size();
      NTTMUL_NO_UNROLL for (std::size_t block = first; block < end;
                            block += together, to += together * stride) {
        const Byte* const from =
            block < operand.blocks_in_place
                ? operand.bytes + block * bytes
                : &operand.tail[(std::min(block, filled) - operand.blocks_in_place) * bytes];
        constexpr int lines = (together * (Digits + 1) + 1) / 2;
        NTTMUL_UNROLL for (int line = 0; line < lines; line += parts<L>) {
          L::prefetch(from, tile.ahead * bytes + (line + part) * block_bytes);
        }
        typename L::Vec digits[together][Digits];
        NTTMUL_UNROLL for (int i = 0; i < together; ++i) {
          reader.read(from + i * bytes, digits[i]);
          NTTMUL_UNROLL for (auto& digit : digits[i]) digit = L::in_order(digit);
        }
        if constexpr (Lone) {
          NTTMUL_UNROLL for (int i = 0; i < together; ++i)
              L::store(to + i * stride, lone(digits[i]));
        }
        NTTMUL_NO_UNROLL for (std::size_t t = 0; t < shared; ++t) {
          const Weights<L, Digits> weigh(fields[t]);
          NTTMUL_UNROLL for (int i = 0; i < together; ++i) {
            L::store(to + t * prime_words + i * stride, weigh(digits[i]));
          }
        }
      }
    }
  }
}

template <Lanes L>
NTTMUL_INLINE auto* tile_splitter(int digits, bool lone) {
  if (digits == 1) return split_tile<L, 1, false>;
  if (digits == 2) return lone ? split_tile<L, 2, true> : split_tile<L, 2, false>;
  return lone ? split_tile<L, 3, true> : split_tile<L, 3, false>;
}

}  // namespace nttmul::detail
