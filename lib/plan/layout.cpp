#include "plan/layout.hpp"

#include <algorithm>
#include <utility>

namespace nttmul::detail {
namespace {

/// The one value of Layout::window besides 0.
constexpr int far_window = 8;

constexpr void place_digits(Layout& layout) {
  for (int j = 0, position = 0; j < layout.digits; position += layout.width[j++]) {
    layout.width[j] = std::min(max_digit_bits, (layout.bits + j) / layout.digits);
    layout.mask[j] = low_bits(layout.width[j]);
    layout.position[j] = position;
    // A permutation reaches 128 bytes, and the last digit of the widest coefficients ends later.
    layout.window[j] = j == 2 && layout.bits > max_bits(5) ? far_window : 0;
  }
}

constexpr void place_lanes(Layout& layout) {
  for (int i = 0; i < 8; ++i) {
    for (int j = 0; j < layout.digits; ++j) {
      const int bit = i * layout.bits + layout.position[j];
      layout.offset[j][i] = bit / 8;
      layout.shift[j][i] = bit % 8;
      for (int b = 0; b < 8; ++b) {
        const int byte = bit / 8 + b;
        layout.gather[j][8 * i + b] = static_cast<std::uint8_t>(byte - layout.window[j]);
        layout.scatter[byte / 64][byte % 64] = static_cast<std::uint8_t>(64 * j + 8 * i + b);
      }
    }
  }
}

constexpr void cut_radices(Layout& layout) {
  for (int t = 1; t < max_primes; ++t) {
    const PrimeProduct radix(t);
    for (int i = 0; i < 2 * layout.digits; ++i) {
      const int j = i % layout.digits;
      const Word digit = radix.bits_from(i / layout.digits * layout.bits + layout.position[j]);
      layout.radix[t][i] = Fraction((digit & layout.mask[j]) << (52 - layout.width[j]));
    }
  }
}

template <int Bits, int Digits>
constexpr Layout layout = [] {
  Layout made{.digits = Digits, .bits = Bits};
  place_digits(made);
  place_lanes(made);
  cut_radices(made);
  return made;
}();

constexpr int narrowest = min_bits(min_integer_primes);

constexpr auto layouts = []<int... I>(std::integer_sequence<int, I...>) {
  return std::array{&layout<narrowest + I, (narrowest + I > max_bits(4) ? 3 : 2)>...};
}
(std::make_integer_sequence<int, max_bits(max_primes) - narrowest + 1>{});

}  // namespace

const Layout& layout_for(int bits, int digits) {
  return digits == 1 ? layout<64, 1> : *layouts[bits - narrowest];
}

}  // namespace nttmul::detail
