#include <climits>
#include <nttmul/arithmetic.hpp>

#include "arithmetic/crossover.hpp"
#include "expression/factorial.hpp"
#include "gmp/operations.hpp"
#include "gmp/results.hpp"
#include "gmp/takeover.hpp"

namespace nttmul::detail::take {
namespace {

/// Stores what `compute` writes to a new integer.
template <class Compute>
bool attempt_apart(mpz_ptr r, std::size_t limbs, const Compute& compute) {
  return attempt(limbs, [&] {
    mpz_class value;
    compute(value.get_mpz_t());
    store(r, std::move(value));
  });
}

}  // namespace

bool power(mpz_ptr r, mpz_srcptr a, unsigned long e) {
  if (e == 2) return product(r, a, a);
  const Backend* const backend = backend_within(Scope::documented);
  const ConstLimbs base = limbs_of(a);
  return backend != nullptr && !base.empty() && power_beats_gmp(base, e, backend->crossovers) &&
         attempt_apart(r, bit_length(base) * e / 128, [=](mpz_ptr value) { pow_ui(value, a, e); });
}

bool word_power(mpz_ptr r, unsigned long a, unsigned long e) { return power(r, View({&a, 1}), e); }

bool modular_power(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m) {
  const Backend* const backend = backend_within(Scope::documented);
  if (backend == nullptr || mpz_sgn(a) == 0 || mpz_sgn(e) == 0 || mpz_sgn(m) == 0) return false;
  const std::size_t an = mpz_size(mpz_sgn(e) < 0 ? m : a);
  return modular_power_beats_gmp(an, mpz_even_p(a), limbs_of(e), limbs_of(m),
                                 backend->crossovers) &&
         attempt_apart(r, mpz_size(m), [=](mpz_ptr value) { powm(value, a, e, m); });
}

bool modular_word_power(mpz_ptr r, mpz_srcptr a, unsigned long e, mpz_srcptr m) {
  // A power that stays below the modulus needs no division.
  if (DoubleWord{bit_length(limbs_of(a))} * e < bit_length(limbs_of(m))) {
    return (mpz_sgn(a) > 0 || e % 2 == 0) && power(r, a, e);
  }
  return modular_power(r, a, View({&e, 1}), m);
}

bool factorial(mpz_ptr r, unsigned long n) {
  // Past this, GMP has its own way to say that the result is too large.
  constexpr unsigned long largest = 2UL * INT_MAX;
  return backend_within(Scope::documented) != nullptr && reaches(floors.factorial, n) &&
         n <= largest && attempt(n / 8, [=] { store(r, detail::factorial(n, {})); });
}

}  // namespace nttmul::detail::take
