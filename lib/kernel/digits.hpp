// Limbs <-> vectors of eight digits in base 2^52, for an instruction set with a 52-bit multiplier.
#pragma once

#include "kernel/lanes.hpp"

namespace nttmul::detail {

constexpr std::size_t digits_in(std::size_t limbs) { return ceil_div(64 * limbs, 52); }
constexpr std::size_t vectors_in(std::size_t limbs) { return ceil_div(digits_in(limbs), 8); }

/// See backend/ifma_lanes.hpp for what Isa provides.
template <class Isa>
class Digits {
  using Vec = typename Isa::Ints;

 public:
  static constexpr Word mask = low_bits(52);

  NTTMUL_INLINE static Vec lane_numbers() { return Vec{0, 1, 2, 3, 4, 5, 6, 7}; }

  /// Turns columns of up to 64 bits into digits, a vector at a time from the lowest.
  class Carrier {
   public:
    NTTMUL_INLINE Vec operator()(Vec columns) {
      const Vec carries = columns >> 52;
      Vec digits = (columns & mask) + Isa::template window<7>(below_, carries);
      below_ = carries;
      // What is left to carry is one bit a lane, and passes through the lanes that are all ones.
      const unsigned overflowed = Isa::lanes_above(digits, Vec{} + mask);
      if ((overflowed | ripple_) != 0) [[unlikely]] {
        const unsigned full = Isa::lanes_above(digits, Vec{} + (mask - 1)) & ~overflowed;
        const unsigned raised = (2 * overflowed + ripple_ + full) ^ full;
        digits = (digits + ((Vec{} + raised) >> lane_numbers() & 1)) & mask;
        ripple_ = raised >> 8;
      }
      return digits;
    }

   private:
    Vec below_{};
    unsigned ripple_ = 0;
  };

  /// The top 12 bits of each digit are left dirty: the multiplier ignores them.
  NTTMUL_INLINE static void unpack(Vec* digits, const Word* limbs, std::size_t n) {
    const auto* bytes = reinterpret_cast<const Byte*>(limbs);
    for (std::size_t done = 0; done < 8 * n; done += vector_bytes) {
      const Vec raw = Isa::load_bytes(bytes + done, std::min(vector_bytes, 8 * n - done));
      *digits++ = Isa::permute_bytes(raw, to_digits) >> (lane_numbers() % 2 * 4);
    }
  }

  NTTMUL_INLINE static void pack(Word* limbs, const Vec* columns, std::size_t n) {
    auto* bytes = reinterpret_cast<Byte*>(limbs);
    Carrier carry;
    for (std::size_t done = 0; done < 8 * n; done += vector_bytes) {
      const Vec digits = carry(*columns++);
      // Even lanes take the low 12 bits of the odd ones, which keep the rest from their third byte.
      const Vec next = __builtin_shufflevector(digits, Vec{}, 1, 8, 3, 8, 5, 8, 7, 8);
      const Vec pairs = digits << (lane_numbers() % 2 * 4) | next << 52;
      Isa::store_bytes(bytes + done, Isa::permute_bytes(pairs, to_bytes),
                       std::min(vector_bytes, 8 * n - done));
    }
  }

 private:
  static constexpr std::size_t vector_bytes = 52;

  template <class F>
  static constexpr Layout::Permutation permutation(F source) {
    Layout::Permutation bytes{};
    for (int b = 0; b < 64; ++b) bytes[b] = static_cast<std::uint8_t>(source(b));
    return bytes;
  }

  /// Each pair of digits is 13 bytes, and the second starts in the middle of the seventh.
  static constexpr auto to_digits = permutation([](int b) { return b / 8 * 13 / 2 + b % 8; });
  static constexpr auto to_bytes =
      permutation([](int b) { return b / 13 * 16 + b % 13 + (b % 13 < 8 ? 0 : 2); });
};

}  // namespace nttmul::detail
