#include "arithmetic/sequences.hpp"
#include "gmp/operations.hpp"
#include "gmp/takeover.hpp"
#include "integer/crossover.hpp"

namespace nttmul::detail::take {

bool power(mpz_ptr r, mpz_srcptr a, unsigned long e) {
  if (e == 2) return product(r, a, a);
  const Backend* const backend = backend_within(Scope::documented);
  const ConstLimbs base = limbs_of(a);
  return backend != nullptr && !base.empty() &&
         integer::power_beats_gmp(base, e, backend->crossovers) &&
         attempt(bit_length(base) * e / 128, [=] { integer::power(r, a, e, in_place()); });
}

bool word_power(mpz_ptr r, unsigned long a, unsigned long e) { return power(r, View({&a, 1}), e); }

bool modular_power(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m) {
  const Backend* const backend = backend_within(Scope::documented);
  return backend != nullptr && mpz_sgn(e) != 0 && mpz_sgn(m) != 0 &&
         integer::modular_power_beats_gmp(a, e, limbs_of(m), backend->crossovers) &&
         attempt(mpz_size(m), [=] { integer::modular_power(r, a, e, m, in_place()); });
}

bool modular_word_power(mpz_ptr r, mpz_srcptr a, unsigned long e, mpz_srcptr m) {
  const View exponent({&e, 1});
  // GMP too sees that such a power needs no division.
  if (integer::power_stays_below(a, exponent, limbs_of(m))) return power(r, a, e);
  return modular_power(r, a, exponent, m);
}

bool factorial(mpz_ptr r, unsigned long n) {
  return backend_within(Scope::documented) != nullptr && reaches(floors.factorial, n) &&
         attempt(factorial_limbs(n), [=] { integer::factorial(r, n, in_place()); });
}

bool fibonacci(mpz_ptr r, unsigned long n) {
  return backend_within(Scope::documented) != nullptr && reaches(floors.fibonacci, n) &&
         attempt(fibonacci_limbs(n), [=] { integer::fibonacci(r, n, in_place()); });
}

}  // namespace nttmul::detail::take
