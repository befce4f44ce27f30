#include "poly/plan.hpp"

#include <array>
#include <bit>

#include "plan/fit.hpp"
#include "plan/layout.hpp"
#include "plan/primes.hpp"

namespace nttmul::detail {
namespace {

/// The fewest primes whose product exceeds terms * largest^2.
int primes_holding(std::size_t terms, Word largest) {
  const DoubleWord square = DoubleWord{largest} * largest;
  const DoubleWord low = DoubleWord{static_cast<Word>(square)} * terms;
  const DoubleWord high = (square >> 64) * terms + (low >> 64);
  const std::array bound{static_cast<Word>(high >> 64), static_cast<Word>(high),
                         static_cast<Word>(low)};
  for (int count = 1;; ++count) {
    const PrimeProduct product(count);
    if (bound < std::array{product.bits_from(128), product.bits_from(64), product.bits_from(0)}) {
      return count;
    }
  }
}

}  // namespace

PolynomialPlan plan_polynomial(std::size_t an, std::size_t bn, Word m, Word known_prime) {
  const std::size_t length = an + bn - 1;
  PolynomialPlan plan{shape_holding(length, 1, 64, row_limit_for(length))};
  const Word largest = m - 1;
  plan.digits = largest >> max_digit_bits == 0 ? 1 : 2;
  plan.own_prime = m > 2 && m >> prime_bits == 0 && root_depth(m) >= plan.shape.levels() &&
                   fits_lanes(m) && (m == known_prime || is_prime(m));
  if (!plan.own_prime) plan.shape.primes = primes_holding(bn, largest);
  return plan;
}

}  // namespace nttmul::detail
