// The product of many factors of at most one limb, in the place of the factors.
#pragma once

#include <array>

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

class WordProduct {
 public:
  /// For factors of up to `largest`, whose product has up to so many bits. A limb is closed only
  /// if the next factor does not fit it, so any two neighbours hold 64 bits.
  static constexpr std::size_t limbs(std::size_t bits, Word largest) {
    return bits / std::max<std::size_t>(32, 64 - std::bit_width(largest)) + 2;
  }

  /// Beside the room itself, for a product of up to so many limbs.
  static Needs needs(std::size_t room, std::size_t limbs);

  WordProduct() = default;
  explicit WordProduct(Limbs room) : room_(room) {}

  /// By a factor that is not zero. It writes no more limbs of the room than it has had factors.
  void multiply(Word factor) {
    Word both = 0;
    if (__builtin_mul_overflow(open_, factor, &both)) {
      close();
      both = factor;
    }
    open_ = both;
  }

  /// The trimmed product, or two numbers that make it up. Either ends this object's use.
  ConstLimbs value(Computation& computation);
  std::array<ConstLimbs, 2> halves(Computation& computation);

 private:
  void close() {
    if (used_ == room_.size()) Computation::throw_underestimate(1);
    room_[used_++] = open_;
  }

  Limbs room_;
  std::size_t used_ = 0;
  Word open_ = 1;
};

}  // namespace nttmul::detail
