#include "poly/packing.hpp"

#include <algorithm>

#include "multiply/limbs.hpp"
#include "poly/integers.hpp"

namespace nttmul::detail {
namespace {

/// One slot, moved to a limb boundary.
struct SlotShape {
  explicit SlotShape(std::size_t width)
      : limbs(static_cast<mp_size_t>((width + 63) / 64)),
        sign_bit(mp_limb_t{1} << ((width - 1) % 64)) {}

  [[nodiscard]] bool is_negative(const mp_limb_t* slot) const {
    return (slot[limbs - 1] & sign_bit) != 0;
  }
  void truncate(mp_limb_t* slot) const { slot[limbs - 1] &= sign_bit | (sign_bit - 1); }

  mp_size_t limbs;
  mp_limb_t sign_bit;
};

}  // namespace

void pack_slots(std::span<mp_limb_t> buffer, std::span<const mpz_class> p, std::size_t longest,
                std::size_t width) {
  const SlotShape shape(width);
  const int sign = sgn(p.back());
  bool borrow = false;
  for (std::size_t i = 0; i < p.size(); ++i) {
    mp_limb_t* const slot = &buffer[i * width / 64];
    const auto shift = static_cast<unsigned>(i * width % 64);
    const mp_limb_t earlier_bits = shift == 0 ? 0 : slot[0];

    mpz_srcptr coefficient = p[i].get_mpz_t();
    const std::size_t size = mpz_size(coefficient) <= longest ? mpz_size(coefficient) : 0;
    std::fill(std::copy_n(mpz_limbs_read(coefficient), size, slot), slot + shape.limbs, 0);
    if (sgn(p[i]) != sign) {
      mpn_neg(slot, slot, shape.limbs);
    }
    mpn_sub_1(slot, slot, shape.limbs, borrow ? 1 : 0);
    borrow = shape.is_negative(slot);
    shape.truncate(slot);

    if (shift != 0) {
      slot[shape.limbs] = mpn_lshift(slot, slot, shape.limbs, shift);
      slot[0] |= earlier_bits;
    }
  }
}

void unpack_slots(std::span<mpz_class> p, std::span<const mp_limb_t> value, int sign,
                  std::size_t width, std::span<mp_limb_t> scratch) {
  const SlotShape shape(width);
  mp_limb_t* const slot = scratch.data();
  bool borrowed = false;
  for (std::size_t i = 0; i < p.size(); ++i) {
    const mp_limb_t* const source = &value[i * width / 64];
    const auto shift = static_cast<unsigned>(i * width % 64);
    if (shift == 0) {
      std::copy_n(source, shape.limbs, slot);
    } else {
      mpn_rshift(slot, source, shape.limbs + 1, shift);
    }

    const bool negative = shape.is_negative(slot);
    mpn_add_1(slot, slot, shape.limbs, borrowed ? 1 : 0);
    borrowed = negative;
    if (negative) {
      mpn_neg(slot, slot, shape.limbs);
    }
    shape.truncate(slot);

    const auto magnitude = trimmed(scratch.first(shape.limbs));
    p[i] = make_integer(magnitude, negative == (sign > 0));
  }
}

}  // namespace nttmul::detail
