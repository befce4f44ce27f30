#include "arithmetic/reciprocal.hpp"

#include <array>

namespace nttmul::detail {
namespace {

/// X = (B^(2p + 4) - 1) / d - 1, for d of p + 3 limbs. The last unit of x is worth at least
/// B^-(p + 2) in δx, which covers any lower limbs of d; so 0 < 1 - δx < 3 B^-(p + 1).
void reciprocal_basecase(Limbs x, ConstLimbs d) {
  std::array<Word, 2 * leading_limbs(reciprocal_basecase_limbs)> ones;  // NOLINT(*-member-init)
  const std::size_t size = x.size() + d.size() - 1;
  std::fill_n(ones.begin(), size, ~Word{0});
  mpn_tdiv_qr(x.data(), ones.data(), 0, ones.data(), static_cast<mp_size_t>(size), d.data(),
              std::ssize(d));
  subtract(x, 1);
}

/// In the step to precision p, the limbs of d * rough that hold 1 - δx in units of B^-(p + 1), and
/// above those one for its sign. All the higher ones are known.
Part error_part(std::size_t precision) {
  return Part::limbs(half_precision(precision) + 3, precision + 5);
}

}  // namespace

Needs reciprocal_needs(std::size_t precision) {
  return {4 * precision + 24, 3 * precision / 2 + 8, 11 * precision / 2};
}

void reciprocal(Limbs x, ConstLimbs d, Computation& computation) {
  const std::size_t precision = x.size() - 2;
  Computation::Frame frame(computation);
  if (d.size() < leading_limbs(precision)) {
    const Limbs padded = frame.take(leading_limbs(precision));
    std::ranges::fill(padded.first(padded.size() - d.size()), 0);
    move_limbs(padded.last(d.size()), d);
    d = padded;
  }
  if (precision <= (computation.forces_transform() ? 2 : reciprocal_basecase_limbs)) {
    return reciprocal_basecase(x, d.last(leading_limbs(precision)));
  }
  reciprocal(x.last(reciprocal_limbs(half_precision(precision))), d, computation);
  refine(x, rough_reciprocal(x, computation), d, computation);
}

Factor rough_reciprocal(ConstLimbs x, Computation& computation) {
  const std::size_t precision = x.size() - 2;
  return {x.last(reciprocal_limbs(half_precision(precision))), leading_limbs(precision),
          error_part(precision), Keep::scratch, computation};
}

// With e = 1 - δx below B^-h, the exact step x + xe leaves e^2 < B^-(p + 1). Here e is short by
// less than 3 units of B^-(p + 1), and xe by less than 2; one more is taken off to cover the lower
// limbs of d. So the new error is positive and below 7 B^-(p + 1).
void refine(Limbs x, const Factor& rough, ConstLimbs d, Computation& computation) {
  const std::size_t precision = x.size() - 2;
  const std::size_t half = half_precision(precision);
  const std::size_t fresh = precision - half;
  Computation::Frame frame(computation);
  const Limbs error =
      rough.multiply(frame.take(precision + half + 5), d.last(leading_limbs(precision)),
                     error_part(precision), computation);
  mpn_com(error.data(), error.data(), std::ssize(error));
  subtract(error, 1);
  if (error.back() != 0) std::ranges::fill(error, 0);  // it came out just below zero

  const ConstLimbs correction = rough.multiply(frame.take(precision + 3), error.first(fresh + 1),
                                               Part::limbs(half + 1), computation);
  move_limbs(x, correction.first(fresh));
  add(x.subspan(fresh), correction.subspan(fresh));
  subtract(x, 1);
}

// In units of the result, the reciprocal loses less than c, the limbs of y below `top` less than 1,
// and the product less than 2.
Limbs estimate_quotient(Limbs room, ConstLimbs top, const Factor& inverse,
                        Computation& computation) {
  const ConstLimbs x = inverse.limbs();
  if (2 * reciprocal_limbs(top.size()) > x.size()) {
    return inverse.multiply(room, top, Part::limbs(x.size()), computation);
  }
  const ConstLimbs enough = x.last(reciprocal_limbs(top.size()));
  return Factor(enough).multiply(room, top, Part::limbs(enough.size()), computation);
}

}  // namespace nttmul::detail
