// Powers and modular powers, in C++ and C.
#include "arithmetic/power.hpp"

#include <climits>
#include <nttmul/arithmetic.hpp>
#include <string>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "arithmetic/crossover.hpp"
#include "multiply/mpz_result.hpp"

namespace nttmul {
namespace {

using namespace detail;

/// What GMP sets aside for a power, beyond the exponent times the bits of the base.
constexpr std::size_t gmp_spare_limbs = 7;

/// The short cut to GMP, for a tiny power, if r has room.
__attribute__((always_inline)) inline bool try_small(mpz_ptr r, mpz_srcptr a, unsigned long e) {
  if (r == nullptr || a == nullptr || e > 64 * always_gmp_limbs) return false;
  const std::size_t limbs = bit_length(limbs_of(a)) * e / 64;
  if (limbs > 2 * always_gmp_limbs || !has_room(r, limbs + gmp_spare_limbs)) return false;
  mpz_pow_ui(r, a, e);
  return true;
}

/// Raises a by GMP, if its products would be small. Low zero bits need none.
bool try_gmp(mpz_ptr r, mpz_srcptr a, unsigned long e, Context& context) {
  const auto limbs_for = [e](std::size_t bits) { return DoubleWord{bits} * e / 64; };
  const std::size_t bits = bit_length(limbs_of(a));
  const std::size_t odd_bits = bits - mpz_scan1(a, 0);
  const DoubleWord limbs = limbs_for(odd_bits == 1 ? bits - 1 : bits) + gmp_spare_limbs;
  if (limbs > INT_MAX || power_beats_gmp(limbs_of(a), e, context.backend.crossovers)) {
    return false;
  }
  const auto held = static_cast<std::size_t>(odd_bits == 1 ? 0 : limbs_for(odd_bits)) + mpz_size(a);
  const std::size_t heap_limbs = held < 1024 ? 0 : 6 * held;
  if (!gmp_may_serve(context, heap_limbs)) return false;
  reserve(r, static_cast<std::size_t>(limbs));
  call_gmp(heap_limbs, [&] { mpz_pow_ui(r, a, e); });
  return true;
}

void raise_integer(mpz_ptr r, mpz_srcptr a, unsigned long e, const Options* options) {
  check_pointer(r, "the result");
  check_pointer(a, "the base");
  Context context{active_backend(), options};
  const ConstLimbs base = limbs_of(a);
  if (base.empty() || e == 0) {
    with_context(options, [&](const Context& /*context*/) { reserve(r, 1); });
    return mpz_set_ui(r, e == 0 ? 1 : 0);
  }
  if (try_gmp(r, a, e, context)) return;

  const std::size_t limbs = power_limbs(base, e);
  if (limbs > INT_MAX) {
    throw Error(NTTMUL_ERROR_TOO_LARGE, "a number of " + std::to_string(bit_length(base)) +
                                            " bits to the power " + std::to_string(e) +
                                            " is too large for an mpz_t, which holds " +
                                            std::to_string(INT_MAX) + " limbs");
  }
  MpzResult result(r, limbs, true);
  Computation computation(context, power_needs(base, e));
  power(result.limbs(), base, e, computation);
  computation.finish();
  result.commit(mpz_sgn(a) < 0 && e % 2 != 0);
}

/// The limbs that GMP takes from the heap for a modular power, at most: mostly its table.
std::size_t gmp_modular_power_limbs(std::size_t an, ConstLimbs e, std::size_t mn) {
  const std::size_t limbs = (std::min<std::size_t>(bit_length(e) / 8, 512) + 24) * mn + 3 * an;
  return limbs < 2048 ? 0 : limbs;
}

/// The same for an inverse.
std::size_t gmp_inverse_limbs(std::size_t an, std::size_t mn) {
  return an + mn < 256 ? 0 : 6 * an + 32 * mn;
}

mpz_class inverse_of(mpz_srcptr a, mpz_srcptr m) {
  mpz_class inverse;
  reserve(inverse.get_mpz_t(), mpz_size(m) + 1);
  bool exists = false;
  call_gmp(gmp_inverse_limbs(mpz_size(a), mpz_size(m)),
           [&] { exists = mpz_invert(inverse.get_mpz_t(), a, m) != 0; });
  if (!exists) {
    throw Error(NTTMUL_ERROR_DOMAIN,
                "the exponent is negative, and the base has no inverse modulo the modulus");
  }
  return inverse;
}

/// The short cut to GMP, for a small modulus and a positive exponent, if r has room.
__attribute__((always_inline)) inline bool try_small(mpz_ptr r, mpz_srcptr a, mpz_srcptr e,
                                                     mpz_srcptr m) {
  if (r == nullptr || a == nullptr || e == nullptr || m == nullptr || mpz_sgn(e) <= 0) return false;
  const std::size_t mn = mpz_size(m);
  if (mn - 1 >= always_gmp_limbs || !has_room(r, mn) ||
      gmp_modular_power_limbs(mpz_size(a), limbs_of(e), mn) != 0) {
    return false;
  }
  mpz_powm(r, a, e, m);
  return true;
}

void raise_modulo(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m, const Options* options) {
  check_pointer(r, "the result");
  check_pointer(a, "the base");
  check_pointer(e, "the exponent");
  check_pointer(m, "the modulus");
  if (mpz_sgn(m) == 0) throw Error(NTTMUL_ERROR_DOMAIN, "division by zero: the modulus is 0");
  Context context{active_backend(), options};
  const ConstLimbs exponent = limbs_of(e);
  const ConstLimbs modulus = limbs_of(m);
  if (exponent.empty()) {
    with_context(options, [&](const Context& /*context*/) { reserve(r, 1); });
    return mpz_set_ui(r, bit_length(modulus) == 1 ? 0 : 1);
  }
  const std::size_t mn = modulus.size();
  const bool inverts = mpz_sgn(e) < 0;
  const std::size_t an = inverts ? mn : mpz_size(a);
  const std::size_t heap_limbs = gmp_modular_power_limbs(an, exponent, mn);
  const std::size_t inverse_limbs = inverts ? mn + gmp_inverse_limbs(mpz_size(a), mn) : 0;
  if (!modular_power_beats_gmp(an, mpz_even_p(a), exponent, modulus, context.backend.crossovers) &&
      gmp_may_serve(context, heap_limbs + inverse_limbs)) {
    reserve(r, mn);  // which may move e
    const mpz_class inverse = inverts ? inverse_of(a, m) : mpz_class();
    mpz_t size;
    mpz_roinit_n(size, e->_mp_d, std::ssize(exponent));
    return call_gmp(heap_limbs,
                    [&] { mpz_powm(r, inverts ? inverse.get_mpz_t() : a, inverts ? size : e, m); });
  }

  MpzResult result(r, mn, true);
  Computation computation(context, modular_power_needs(an, exponent, mn, context),
                          inverse_limbs * sizeof(Word));
  mpz_class inverse;
  ConstLimbs base = limbs_of(a);
  if (inverts) {
    inverse = inverse_of(a, m);
    const Limbs padded(inverse.get_mpz_t()->_mp_d, mn);
    assign(padded, limbs_of(inverse.get_mpz_t()));
    base = padded;
  }
  const Limbs residue = result.limbs();
  modular_power(residue, base, exponent, modulus, computation);
  if (!inverts && mpz_sgn(a) < 0 && exponent[0] % 2 != 0 && !trimmed(residue).empty()) {
    mpn_sub_n(residue.data(), modulus.data(), residue.data(), std::ssize(residue));
  }
  computation.finish();
  result.commit(false);
}

}  // namespace

void pow_ui(mpz_ptr r, mpz_srcptr a, unsigned long e, const Options& options) {
  if (has_callbacks(&options) || !try_small(r, a, e)) raise_integer(r, a, e, &options);
}

mpz_class pow_ui(const mpz_class& a, unsigned long e, const Options& options) {
  mpz_class r;
  raise_integer(r.get_mpz_t(), a.get_mpz_t(), e, &options);
  return r;
}

void powm(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m, const Options& options) {
  if (has_callbacks(&options) || !try_small(r, a, e, m)) raise_modulo(r, a, e, m, &options);
}

mpz_class powm(const mpz_class& a, const mpz_class& e, const mpz_class& m, const Options& options) {
  mpz_class r;
  raise_modulo(r.get_mpz_t(), a.get_mpz_t(), e.get_mpz_t(), m.get_mpz_t(), &options);
  return r;
}

}  // namespace nttmul

int nttmul_mpz_pow_ui(mpz_ptr r, mpz_srcptr a, unsigned long e, const nttmul_options* options) {
  using namespace nttmul;
  if (options == nullptr && try_small(r, a, e)) return NTTMUL_OK;
  return status_with<raise_integer>(options, r, a, e);
}

int nttmul_mpz_powm(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m,
                    const nttmul_options* options) {
  using namespace nttmul;
  if (options == nullptr && try_small(r, a, e, m)) return NTTMUL_OK;
  return status_with<raise_modulo>(options, r, a, e, m);
}
