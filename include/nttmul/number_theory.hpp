// Common divisors and multiples, inverses, and sequences of integers. Part of
// <nttmul/arithmetic.hpp>, which describes the forms that all its functions share.
#pragma once

#if __cplusplus < 201703L
#error "<nttmul/number_theory.hpp> needs C++17 or later: compile with -std=c++17"
#else

#include <nttmul/nttmul.hpp>

namespace nttmul {

/// The greatest common divisor, which is never negative.
NTTMUL_API void gcd(IntegerResult g, const IntegerOperand& a, const IntegerOperand& b,
                    const Options& options = {});

/// The least common multiple, which is never negative.
NTTMUL_API void lcm(IntegerResult r, const IntegerOperand& a, const IntegerOperand& b,
                    const Options& options = {});

// The forms that return the value. gmpxx has templates of these names for any two expressions, so
// each case that should not be left to it needs one of its own.
#define NTTMUL_VALUE_FORM(name, A, B)                                                 \
  [[nodiscard]] mpz_class name(const A& a, const B& b, const Options& options = {}) { \
    mpz_class r;                                                                      \
    nttmul::name(IntegerResult(r), a, b, options);                                    \
    return r;                                                                         \
  }
#define NTTMUL_FIRST IntegerExpression<First, X...>
#define NTTMUL_SECOND IntegerExpression<Second, Y...>
#define NTTMUL_VALUE_FORMS(name)                                                           \
  template <Yielding = true>                                                               \
  NTTMUL_VALUE_FORM(name, mpz_class, mpz_class)                                            \
  template <template <class...> class First, class... X>                                   \
  NTTMUL_VALUE_FORM(name, NTTMUL_FIRST, mpz_class)                                         \
  template <template <class...> class Second, class... Y>                                  \
  NTTMUL_VALUE_FORM(name, mpz_class, NTTMUL_SECOND)                                        \
  template <template <class...> class First, template <class...> class Second, class... X, \
            class... Y>                                                                    \
  NTTMUL_VALUE_FORM(name, NTTMUL_FIRST, NTTMUL_SECOND)
NTTMUL_VALUE_FORMS(gcd)
NTTMUL_VALUE_FORMS(lcm)
#undef NTTMUL_VALUE_FORMS
#undef NTTMUL_SECOND
#undef NTTMUL_FIRST
#undef NTTMUL_VALUE_FORM

/// g = gcd(a, b) = s * a + t * b
struct ExtendedGcd {
  mpz_class g;
  mpz_class s;
  mpz_class t;
};

/// The cofactors are GMP's, the least there are. Any of g, s and t may be null; no two may be the
/// same.
NTTMUL_API void gcdext(IntegerResult g, IntegerResult s, IntegerResult t, const IntegerOperand& a,
                       const IntegerOperand& b, const Options& options = {});
template <Yielding = true>
[[nodiscard]] ExtendedGcd gcdext(const mpz_class& a, const IntegerOperand& b,
                                 const Options& options = {}) {
  ExtendedGcd all;
  nttmul::gcdext(all.g, all.s, all.t, a, b, options);
  return all;
}

/// The inverse of a modulo m, from 0 to |m| - 1. If there is none, the error is
/// NTTMUL_ERROR_DOMAIN.
NTTMUL_API void invert(IntegerResult r, const IntegerOperand& a, const IntegerOperand& m,
                       const Options& options = {});
template <Yielding = true>
[[nodiscard]] mpz_class invert(const mpz_class& a, const IntegerOperand& m,
                               const Options& options = {}) {
  mpz_class r;
  nttmul::invert(IntegerResult(r), a, m, options);
  return r;
}

/// n!
NTTMUL_API void fac_ui(IntegerResult r, unsigned long n, const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class fac_ui(WordOperand n, const Options& options = {});

/// The Fibonacci number F(n), where F(0) = 0.
NTTMUL_API void fib_ui(IntegerResult r, unsigned long n, const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class fib_ui(WordOperand n, const Options& options = {});

/// The product of the primes up to n.
NTTMUL_API void primorial_ui(IntegerResult r, unsigned long n, const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class primorial_ui(WordOperand n, const Options& options = {});

/// The binomial coefficient, which is 0 for k > n.
NTTMUL_API void bin_uiui(IntegerResult r, unsigned long n, unsigned long k,
                         const Options& options = {});
[[nodiscard]] NTTMUL_API mpz_class bin_uiui(WordOperand n, unsigned long k,
                                            const Options& options = {});

}  // namespace nttmul

#endif
