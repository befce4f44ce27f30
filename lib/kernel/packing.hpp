// Passes that read or write residues of six bytes, so that packing takes no sweep of its own.
//
// Of every four registers, the last is cut in three pieces of 16 bits, which lie above the 48 bits
// of the others. So no lane moves.
#pragma once

#include "kernel/passes.hpp"

namespace nttmul::detail {

/// A column that is packed before the butterflies, or after them.
template <Lanes L, Direction D, Transfer T>
struct PackedColumn : PlainColumn<L> {
  using Ints = typename L::Ints;
  static constexpr bool loads_reduced = T == Transfer::unpack;
  static constexpr bool stores_reduced = T == Transfer::pack;
  static constexpr bool biased = D == Direction::forward;

  Word* packed;  ///< the three registers that hold four
  std::size_t packed_stride;
  int which;  ///< of the four
  Ints* cut;  ///< the last of the four, which must be stored first
  const L* field;

  NTTMUL_INLINE typename L::Vec load(int i) const {
    if constexpr (T == Transfer::pack) return PlainColumn<L>::load(i);
    const Ints bits = which < 3 ? L::load_ints(words(i, which)) : pieced_together(i);
    return L::in_order(field->template unpack<biased>(bits));
  }

  NTTMUL_INLINE void store(int i, typename L::Vec x) const {
    if constexpr (T == Transfer::unpack) return PlainColumn<L>::store(i, x);
    const Ints bits = field->template pack<biased>(x);
    if (which == 3) {
      cut[i] = bits;
    } else {
      const Ints piece = L::shift_out(cut[i], L::repeat(48 - 16 * which));
      L::store_ints(words(i, which), L::template blend<48>(bits, piece));
    }
  }

  NTTMUL_INLINE Word* words(int i, int j) const {
    return packed + i * packed_stride + j * L::width;
  }

  NTTMUL_INLINE Ints pieced_together(int i) const {
    const Ints middle = L::load_ints(words(i, 1)) >> L::repeat(16);
    const Ints upper = L::template blend<48>(middle, L::load_ints(words(i, 2))) >> L::repeat(16);
    return L::template blend<16>(L::load_ints(words(i, 0)) >> L::repeat(48), upper);
  }
};

/// Four registers of each part of a node.
template <Lanes L, Direction D, Transfer T, int Levels>
NTTMUL_INLINE void packed_columns(PlainColumn<L> plain, Word* packed, const PackedParts& parts,
                                  Roots roots, const L& field) {
  constexpr int together = L::registers > 16 ? 2 : 1;
  constexpr int lines = (3 * L::width + block_words - 1) / block_words;
  if (parts.streams) {
    NTTMUL_UNROLL for (int i = 0; i < lines << Levels; ++i) {
      L::prefetch(packed + i / lines * parts.stride,
                  panel_prefetch_bytes + i % lines * block_bytes);
    }
  }
  typename L::Ints cut[1 << Levels];
  NTTMUL_UNROLL for (int first = 0; first < 4; first += together) {
    interleave<L, D, Levels, together>(roots, field, [&](int i) NTTMUL_INLINE_LAMBDA {
      const int which = (first + i + 3) % 4;
      const PlainColumn<L> column{plain.first + which * L::width, plain.stride, plain.node};
      return PackedColumn<L, D, T>{column, packed, parts.stride, which, cut, &field};
    });
  }
}

template <Lanes L, Direction D, Transfer T, int Levels>
NTTMUL_KERNEL void packed_pass(Word* __restrict data, PackedParts parts, Roots roots,
                               const Modulus& modulus) {
  const L field(modulus);
  const std::size_t piece_words = parts.piece_blocks * block_words;
  const std::size_t stride = parts.pieces * piece_words;
  NTTMUL_NO_UNROLL for (std::size_t node = parts.nodes.begin; node != parts.nodes.end; ++node) {
    NTTMUL_NO_UNROLL for (std::size_t piece = 0; piece < parts.pieces; ++piece) {
      Word* packed = parts.first + piece * parts.piece_stride;
      NTTMUL_NO_UNROLL for (std::size_t i = 0; i < piece_words; i += 4 * L::width) {
        packed_columns<L, D, T, Levels>({data + piece * piece_words + i, stride, node}, packed,
                                        parts, roots, field);
        packed += 3 * L::width;
      }
    }
    data += stride << Levels;
    parts.first += parts.stride << Levels;
  }
}

template <Lanes L, Transfer T>
void transfer(Direction direction, Word* data, const PackedParts& parts, const PrimeTables& prime) {
  const auto kernel = direction == Direction::inverse
                          ? packed_pass<L, Direction::inverse, T, packed_levels>
                      : parts.is_copy ? packed_pass<L, Direction::forward, T, 0>
                                      : packed_pass<L, Direction::forward, T, packed_levels>;
  kernel(data, parts, prime.roots(direction).known, prime.modulus);
}

}  // namespace nttmul::detail
