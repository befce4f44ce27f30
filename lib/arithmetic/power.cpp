// The odd part of the base is raised by squaring from the left, and then shifted.
#include "arithmetic/power.hpp"

namespace nttmul::detail {
namespace {

/// Of the power's odd part, with the two that a product and the shift may add.
std::size_t odd_limbs(ConstLimbs a, Word e) {
  if (is_power_of_two(a)) return 3;
  const DoubleWord log = log2_above(a) - (DoubleWord{low_zero_bits(a)} << log_fraction_bits);
  return static_cast<std::size_t>(log * e >> (log_fraction_bits + 6)) + 3;
}

}  // namespace

// Each square of the mantissa, always rounded up, yields a bit.
DoubleWord log2_above(ConstLimbs a) {
  const std::size_t bits = bit_length(a);
  const DoubleWord top = DoubleWord{a.back()} << 64 | (a.size() > 1 ? a[a.size() - 2] : 0);
  constexpr int point = 61;
  auto mantissa = static_cast<Word>(top << std::countl_zero(a.back()) >> (127 - point)) + 1;
  DoubleWord log = bits - 1;
  for (int i = 0; i < log_fraction_bits; ++i) {
    mantissa = static_cast<Word>(DoubleWord{mantissa} * mantissa >> point) + 1;
    const Word doubled = mantissa > Word{2} << point ? 1 : 0;
    mantissa = std::min((mantissa + doubled) >> doubled, Word{2} << point);
    log = 2 * log + doubled;
  }
  return log + 1;
}

std::size_t power_limbs(ConstLimbs a, Word e) {
  if (DoubleWord{bit_length(a) - 1} * e / 64 > max_limbs) return never;
  return low_zero_bits(a) * e / 64 + odd_limbs(a, e);
}

Needs power_needs(ConstLimbs a, Word e) {
  const std::size_t limbs = odd_limbs(a, e);
  std::size_t work = low_zero_bits(a) * e / 64 / 8;
  for (int shift = 0; e >> shift > 1; ++shift) work += (limbs >> shift) * (1 + (e >> shift & 1));
  return {a.size() + limbs, limbs, work};
}

void power(Limbs r, ConstLimbs a, Word e, Computation& computation) {
  const std::size_t twos = low_zero_bits(a);
  Computation::Frame frame(computation);
  ConstLimbs odd = a.subspan(twos / 64);
  if (twos % 64 != 0) {
    const Limbs shifted = frame.take(odd.size());
    mpn_rshift(shifted.data(), odd.data(), std::ssize(odd), twos % 64);
    odd = trimmed(shifted);
  }

  // The products go to two places in turn, so that the last lands in r.
  const Limbs result = r.subspan(twos * e / 64);
  const int squares = is_power_of_two(a) ? 0 : static_cast<int>(std::bit_width(e)) - 1;
  Limbs next = result;
  Limbs spare = frame.take(result.size());
  if ((squares + std::popcount(e)) % 2 != 0) std::swap(next, spare);
  ConstLimbs x = odd;
  const auto multiply_by = [&](ConstLimbs y) {
    const Limbs product = next.first(x.size() + y.size());
    computation.multiply(product, x, y);
    x = trimmed(product);
    std::swap(next, spare);
  };
  for (int bit = squares; bit-- > 0;) {
    multiply_by(x);
    if ((e >> bit & 1) != 0) multiply_by(odd);
  }

  const std::size_t zeros = r.size() - result.size();
  computation.share(zeros, slice_limbs, zeros / 8,
                    [&](Range some) { std::ranges::fill(r.subspan(some.begin, some.size()), 0); });
  assign(result, x);
  const unsigned shift = twos * e % 64;
  if (shift != 0) mpn_lshift(result.data(), result.data(), std::ssize(result), shift);
}

}  // namespace nttmul::detail
