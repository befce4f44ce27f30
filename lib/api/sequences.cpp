// Factorials, Fibonacci numbers, primorials and binomial coefficients, in C++ and C.
#include "arithmetic/sequences.hpp"

#include <nttmul/number_theory.hpp>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "integer/short_cuts.hpp"

namespace nttmul {
namespace {

using namespace detail;

/// By GMP's function, if the bound on the value is a few limbs; and otherwise by our own.
template <auto Own, auto Gmp, class... Index>
[[gnu::always_inline]] inline void compute(std::size_t limbs, const Options* options, mpz_ptr r,
                                           Index... index) {
  if (!has_callbacks(options) && short_cut::serves_sequence(r, limbs)) return Gmp(r, index...);
  Own(&target(r, "the result"), index..., options);
}

void compute_factorial(mpz_ptr r, unsigned long n, const Options* options) {
  compute<integer::factorial, mpz_fac_ui>(factorial_limbs(n), options, r, n);
}

void compute_fibonacci(mpz_ptr r, unsigned long n, const Options* options) {
  compute<integer::fibonacci, mpz_fib_ui>(fibonacci_limbs(n), options, r, n);
}

void compute_primorial(mpz_ptr r, unsigned long n, const Options* options) {
  compute<integer::primorial, mpz_primorial_ui>(primorial_limbs(n), options, r, n);
}

void compute_binomial(mpz_ptr r, unsigned long n, unsigned long k, const Options* options) {
  const std::size_t limbs = k > n ? 1 : binomial_limbs(n, std::min(k, n - k));
  compute<integer::binomial, mpz_bin_uiui>(limbs, options, r, n, k);
}

}  // namespace

void fac_ui(IntegerResult r, unsigned long n, const Options& options) {
  compute_factorial(r.get(), n, &options);
}

mpz_class fac_ui(WordOperand n, const Options& options) {
  return value_of([&](mpz_ptr r) { compute_factorial(r, n.get(), &options); });
}

void fib_ui(IntegerResult r, unsigned long n, const Options& options) {
  compute_fibonacci(r.get(), n, &options);
}

mpz_class fib_ui(WordOperand n, const Options& options) {
  return value_of([&](mpz_ptr r) { compute_fibonacci(r, n.get(), &options); });
}

void primorial_ui(IntegerResult r, unsigned long n, const Options& options) {
  compute_primorial(r.get(), n, &options);
}

mpz_class primorial_ui(WordOperand n, const Options& options) {
  return value_of([&](mpz_ptr r) { compute_primorial(r, n.get(), &options); });
}

void bin_uiui(IntegerResult r, unsigned long n, unsigned long k, const Options& options) {
  compute_binomial(r.get(), n, k, &options);
}

mpz_class bin_uiui(WordOperand n, unsigned long k, const Options& options) {
  return value_of([&](mpz_ptr r) { compute_binomial(r, n.get(), k, &options); });
}

}  // namespace nttmul

int nttmul_mpz_fac_ui(mpz_ptr r, unsigned long n, const nttmul_options* options) {
  return nttmul::status_with<nttmul::compute_factorial>(options, r, n);
}

int nttmul_mpz_fib_ui(mpz_ptr r, unsigned long n, const nttmul_options* options) {
  return nttmul::status_with<nttmul::compute_fibonacci>(options, r, n);
}

int nttmul_mpz_primorial_ui(mpz_ptr r, unsigned long n, const nttmul_options* options) {
  return nttmul::status_with<nttmul::compute_primorial>(options, r, n);
}

int nttmul_mpz_bin_uiui(mpz_ptr r, unsigned long n, unsigned long k,
                        const nttmul_options* options) {
  return nttmul::status_with<nttmul::compute_binomial>(options, r, n, k);
}
