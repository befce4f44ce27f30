// The bytes of a block <-> the digits of one register of its coefficients.
//
// Each digit lies in a word of its own, at any byte. A back end that moves 16 bytes as fast as 8
// takes the first two digits of a coefficient together, as a pair of words.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

template <Lanes L, int Digits>
class BlockBytes {
  using Ints = typename L::Ints;
  static constexpr bool paired = L::moves_pairs && Digits > 1;

 public:
  NTTMUL_INLINE BlockBytes(const Layout& layout, int part) : places_(layout, part) {
    NTTMUL_UNROLL for (int j = 0; j < Digits; ++j) {
      masks_[j] = L::repeat(layout.mask[j]);
      shifts_[j] = L::load_ints(&layout.shift[j][part * L::width]);
      rests_[j] = L::repeat(layout.width[(j + Digits - 1) % Digits]) - shifts_[j];
    }
    if constexpr (paired) {
      shifts_[1] = shifts_[0] + L::repeat(layout.width[0]);
      rests_[1] = L::repeat(64) - shifts_[1];
    }
  }

  NTTMUL_INLINE void read(const Byte* block, typename L::Vec* digits) const {
    Ints words[Digits];
    L::template gather<Digits>(words, block, places_);
    NTTMUL_UNROLL for (int j = 0; j < Digits; ++j) {
      const Ints bits = paired && j == 1
                            ? words[0] >> shifts_[1] | L::shift_out(words[1], rests_[1])
                            : words[j] >> shifts_[j];
      digits[j] = L::from_ints(bits & masks_[j]);
    }
  }

  /// Each digit moves to its bit offset, above the last bits of the digit before it. It overwrites
  /// some bytes above it, so registers go in order.
  NTTMUL_INLINE void write(Byte* block, const Ints* digits, Ints before) const {
    Ints words[Digits];
    NTTMUL_UNROLL for (int j = 0; j < Digits; ++j) {
      if (paired && j == 1) {
        words[0] = words[0] | L::shift_out(digits[1], shifts_[1]);
        words[j] = digits[1] >> rests_[1];
      } else {
        words[j] = digits[j] << shifts_[j] | (j == 0 ? before : digits[j - 1]) >> rests_[j];
      }
    }
    L::template scatter<Digits>(block, words, places_);
  }

 private:
  typename L::template Places<Digits> places_;
  Ints masks_[Digits];
  Ints shifts_[Digits];
  Ints rests_[Digits];
};

}  // namespace nttmul::detail
