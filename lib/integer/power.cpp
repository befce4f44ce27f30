#include "arithmetic/power.hpp"

#include <climits>
#include <string>

#include "arithmetic/gcd.hpp"
#include "integer/crossover.hpp"
#include "integer/short_cuts.hpp"

namespace nttmul::detail::integer {
namespace {

/// Raises a by GMP, if its products would be small. Low zero bits need none.
bool try_gmp(mpz_ptr r, mpz_srcptr a, unsigned long e, Context& context, const Request& request) {
  const auto limbs_for = [e](std::size_t bits) { return DoubleWord{bits} * e / 64; };
  const std::size_t bits = bit_length(limbs_of(a));
  const std::size_t odd_bits = bits - low_zero_bits(limbs_of(a));
  const DoubleWord limbs =
      limbs_for(odd_bits == 1 ? bits - 1 : bits) + short_cut::power_spare_limbs;
  if (limbs > INT_MAX || power_beats_gmp(limbs_of(a), e, context.backend.crossovers)) return false;
  const auto held = static_cast<std::size_t>(odd_bits == 1 ? 0 : limbs_for(odd_bits)) + mpz_size(a);
  const std::size_t heap_limbs = held < 1024 ? 0 : 6 * held;
  if (!request.gmp_may_serve(context, heap_limbs)) return false;
  reserve(r, static_cast<std::size_t>(limbs));
  call_gmp(heap_limbs, [&] { mpz_pow_ui(r, a, e); });
  return true;
}

[[noreturn]] void throw_no_inverse() {
  throw Error(NTTMUL_ERROR_DOMAIN,
              "the exponent is negative, and the base has no inverse modulo the modulus");
}

/// The power, if it is plainly 0, 1 or -1 modulo m.
std::optional<int> trivial_residue(mpz_srcptr a, mpz_srcptr e, ConstLimbs m) {
  const ConstLimbs base = limbs_of(a);
  if (is_one(m)) return 0;
  if (mpz_sgn(e) == 0) return 1;
  if (is_one(base)) return is_negative(a) && mpz_odd_p(e) ? -1 : 1;
  if (is_negative(e)) {
    if (base.empty() || (mpz_even_p(a) && m[0] % 2 == 0)) throw_no_inverse();
  } else if (base.empty() || (is_power_of_two(m) && vanishes_modulo_twos(base, limbs_of(e), m))) {
    return 0;
  }
  return std::nullopt;
}

void set_residue(mpz_ptr r, int residue, ConstLimbs m, const Request& request) {
  if (residue >= 0) return set_result(r, residue, false, request);
  MpzResult result(r, m.size(), false, request.storage);
  request.report_done();
  mpn_sub_1(result.limbs().data(), m.data(), std::ssize(m), 1);
  result.commit(false);
}

bool try_gmp(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m, Context& context,
             const Request& request) {
  const std::size_t mn = mpz_size(m);
  const bool inverts = is_negative(e);
  const std::size_t heap_limbs =
      short_cut::gmp_modular_power_limbs(inverts ? mn : mpz_size(a), limbs_of(e), mn);
  const std::size_t inverse_limbs = inverts ? gmp_gcd_limbs(mpz_size(a), mn) : 0;
  if (modular_power_beats_gmp(a, e, limbs_of(m), context.backend.crossovers) ||
      !request.gmp_may_serve(context, heap_limbs + inverse_limbs + (inverts ? mn : 0))) {
    return false;
  }
  reserve(r, mn);
  if (!inverts) {
    call_gmp(heap_limbs, [&] { mpz_powm(r, a, e, m); });
    return true;
  }

  // The limit has room for GMP's inverse, but perhaps not for the library's.
  mpz_class inverse;
  bool exists = false;
  if (context.memory_limit() == 0) {
    exists = invert(inverse.get_mpz_t(), a, m, request);
  } else {
    reserve(inverse.get_mpz_t(), mn + 1);
    call_gmp(inverse_limbs, [&] { exists = mpz_invert(inverse.get_mpz_t(), a, m) != 0; });
  }
  if (!exists) throw_no_inverse();
  call_gmp(heap_limbs, [&] { mpz_powm(r, inverse.get_mpz_t(), View(limbs_of(e)), m); });
  return true;
}

}  // namespace

void power(mpz_ptr r, mpz_srcptr a, unsigned long e, const Request& request) {
  const ConstLimbs base = limbs_of(a);
  const bool negative = is_negative(a) && e % 2 != 0;
  if (e == 0) return set_result(r, 1, false, request);
  if (e == 1 || base.empty() || is_one(base)) return set_result(r, base, negative, request);
  Context context = request.context();
  if (try_gmp(r, a, e, context, request)) return;

  const std::size_t limbs = power_limbs(base, e);
  if (limbs > INT_MAX) {
    throw_too_large_for_mpz("a number of " + std::to_string(bit_length(base)) +
                            " bits to the power " + std::to_string(e));
  }
  MpzResult result(r, limbs, true, request.storage);
  Computation computation(context, power_needs(base, e));
  detail::power(result.limbs(), base, e, computation);
  computation.finish();
  result.commit(negative);
}

void modular_power(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m, const Request& request) {
  check_modulus(m);
  if (const auto residue = trivial_residue(a, e, limbs_of(m))) {
    return set_residue(r, *residue, limbs_of(m), request);
  }
  if (power_stays_below(a, e, limbs_of(m))) return power(r, a, e->_mp_d[0], request);
  Context context = request.context();
  if (try_gmp(r, a, e, m, context, request)) return;

  const ConstLimbs exponent = limbs_of(e);
  const ConstLimbs modulus = limbs_of(m);
  const std::size_t mn = modulus.size();
  const bool inverts = is_negative(e);
  MpzResult result(r, mn, true, request.storage);
  // The inverse is odd wherever the modulus is even, and as long as the modulus.
  const Needs needs =
      inverts
          ? Needs{mn}.around(inverse_needs(mpz_size(a), mn, context.backend.crossovers)
                                 .then(modular_power_needs(mn, false, exponent, modulus, context)))
          : modular_power_needs(mpz_size(a), vanishes_modulo_twos(limbs_of(a), exponent, modulus),
                                exponent, modulus, context);
  Computation computation(context, needs);
  Computation::Frame frame(computation);
  ConstLimbs base = limbs_of(a);
  if (inverts) {
    const Limbs inverse = frame.take(mn);
    if (!modular_inverse(inverse, base, false, modulus, computation)) throw_no_inverse();
    base = inverse;
  }
  const Limbs residue = result.limbs();
  detail::modular_power(residue, base, exponent, modulus, computation);
  if (is_negative(a) && exponent[0] % 2 != 0 && !trimmed(residue).empty()) {
    mpn_sub_n(residue.data(), modulus.data(), residue.data(), std::ssize(residue));
  }
  computation.finish();
  result.commit(false);
}

}  // namespace nttmul::detail::integer
