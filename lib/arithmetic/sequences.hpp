// Factorials, primorials, binomial coefficients and Fibonacci numbers.
//
// Each has a bound on its limbs, for any arguments; and its needs and its value, if that bound is
// within max_limbs. The last product is left to the caller, who then knows the exact room for it.
#pragma once

#include "arithmetic/computation.hpp"

namespace nttmul::detail {

/// The number a b 2^twos + offset, whose factors lie in a frame.
struct LastProduct {
  ConstLimbs a;
  ConstLimbs b;
  std::size_t twos = 0;
  int offset = 0;  ///< it does not carry past the limbs of a and b

  [[nodiscard]] std::size_t limbs() const { return a.size() + b.size() + ceil_div(twos, 64); }

  /// Only a callback can stop it once r is written.
  void write(Limbs r, Computation& computation) const;
};

std::size_t factorial_limbs(Word n);
Needs factorial_needs(Word n);
LastProduct factorial(Word n, Computation::Frame& frame, Computation& computation);

/// The product of the primes up to n.
std::size_t primorial_limbs(Word n);
Needs primorial_needs(Word n);
LastProduct primorial(Word n, Computation::Frame& frame, Computation& computation);

/// For k <= n / 2.
std::size_t binomial_limbs(Word n, Word k);
Needs binomial_needs(Word n, Word k);
LastProduct binomial(Word n, Word k, Computation::Frame& frame, Computation& computation);

std::size_t fibonacci_limbs(Word n);
Needs fibonacci_needs(Word n);
LastProduct fibonacci(Word n, Computation::Frame& frame, Computation& computation);

}  // namespace nttmul::detail
