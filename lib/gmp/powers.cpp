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
bool attempt_apart(mpz_ptr r, const Compute& compute) {
  return attempt([&] {
    mpz_class value;
    compute(value.get_mpz_t());
    store(r, std::move(value));
  });
}

}  // namespace

bool power(mpz_ptr r, mpz_srcptr a, unsigned long e) {
  if (e == 2) return product(r, a, a);
  const Backend* const backend = backend_within(Scope::documented);
  return backend != nullptr && mpz_sgn(a) != 0 &&
         power_beats_gmp(limbs_of(a), e, backend->crossovers) &&
         attempt_apart(r, [=](mpz_ptr value) { pow_ui(value, a, e); });
}

bool word_power(mpz_ptr r, unsigned long a, unsigned long e) { return power(r, View({&a, 1}), e); }

bool modular_power(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m) {
  const Backend* const backend = backend_within(Scope::documented);
  if (backend == nullptr || mpz_sgn(a) == 0 || mpz_sgn(e) == 0 || mpz_sgn(m) == 0) return false;
  const std::size_t an = mpz_size(mpz_sgn(e) < 0 ? m : a);
  return modular_power_beats_gmp(an, limbs_of(e), limbs_of(m), backend->crossovers) &&
         attempt_apart(r, [=](mpz_ptr value) { powm(value, a, e, m); });
}

bool modular_word_power(mpz_ptr r, mpz_srcptr a, unsigned long e, mpz_srcptr m) {
  // A positive power that stays below the modulus needs no division.
  if (mpz_sgn(a) > 0 && DoubleWord{bit_length(limbs_of(a))} * e < bit_length(limbs_of(m))) {
    return power(r, a, e);
  }
  return modular_power(r, a, View({&e, 1}), m);
}

bool factorial(mpz_ptr r, unsigned long n) {
  // Past this, GMP has its own way to say that the result is too large.
  constexpr unsigned long largest = 2UL * INT_MAX;
  return backend_within(Scope::documented) != nullptr && reaches(floors.factorial, n) &&
         n <= largest && attempt([=] { store(r, detail::factorial(n, {})); });
}

}  // namespace nttmul::detail::take
