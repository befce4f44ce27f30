// Between a polynomial with signed coefficients and its value at X = 2^width.
//
// Slot i of that value, `width` bits from bit i * width up, is coefficient i in two's complement,
// less one if slot i - 1 is negative. This needs |coefficient| < 2^(width - 1).
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <span>

namespace nttmul::detail {

/// The limbs that `count` slots take, and two more that the functions below may touch.
constexpr std::size_t packed_limbs(std::size_t count, std::size_t width) {
  return (count * width + 63) / 64 + 2;
}

/// Writes |p(2^width)| to the start of `buffer`, of packed_limbs(p.size(), width). Its sign is that
/// of p.back(). Coefficients of more than `longest` limbs count as zero; p.back() must not.
void pack_slots(std::span<mp_limb_t> buffer, std::span<const mpz_class> p, std::size_t longest,
                std::size_t width);

/// Sets p so that p(2^width) = sign * value. `value` has
/// packed_limbs(p.size(), width) limbs, and `scratch` at least packed_limbs(1, width).
void unpack_slots(std::span<mpz_class> p, std::span<const mp_limb_t> value, int sign,
                  std::size_t width, std::span<mp_limb_t> scratch);

}  // namespace nttmul::detail
