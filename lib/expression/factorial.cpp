// n! from its prime factors. The prime p divides it n/p + n/p^2 + ... times (Legendre). With P(i)
// the product of the odd primes whose count has bit i set, the odd part of n! is
//   (... (P(k)^2 P(k-1))^2 ...)^2 P(0),
// so most of the work is squares, and the power of two is one shift at the end.
#include "expression/factorial.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <nttmul/arithmetic.hpp>
#include <span>
#include <vector>

#include "expression/parts.hpp"
#include "multiply/least_limit.hpp"

namespace nttmul::detail {
namespace {

/// Factors, multiplied together as long as they fit a limb.
using Packed = std::vector<mp_limb_t>;

void pack(Packed& limbs, mp_limb_t factor) {
  mp_limb_t both = 0;
  if (limbs.empty() || __builtin_mul_overflow(limbs.back(), factor, &both)) {
    limbs.push_back(factor);
  } else {
    limbs.back() = both;
  }
}

unsigned long multiplicity(unsigned long prime, unsigned long n) {
  unsigned long count = 0;
  while (n >= prime) {
    n /= prime;
    count += n;
  }
  return count;
}

/// The factors of each P(i). No odd prime divides n! more often than 3 does.
std::vector<Packed> factors_by_bit(unsigned long n) {
  std::vector<Packed> factors(std::bit_width(multiplicity(3, n)));
  std::vector<bool> composite(n / 2 + 1);  // of 2i + 1
  for (unsigned long p = 3; p <= n; p += 2) {
    if (composite[p / 2]) {
      continue;
    }
    if (p <= n / p) {
      for (unsigned long i = p * p / 2; i < composite.size(); i += p) {
        composite[i] = true;
      }
    }
    for (unsigned long count = multiplicity(p, n); count != 0; count &= count - 1) {
      pack(factors[std::countr_zero(count)], p);
    }
  }
  return factors;
}

mpz_class product_of(const Packed& limbs, const Options& options) {
  std::vector<__mpz_struct> views(limbs.size());
  std::vector<mpz_srcptr> factors(limbs.size());
  for (std::size_t i = 0; i < limbs.size(); ++i) {
    factors[i] = mpz_roinit_n(&views[i], &limbs[i], 1);
  }
  mpz_class result;
  product(result.get_mpz_t(), factors, options);
  return result;
}

/// The least limit for a product of numbers with these binary logarithms.
std::size_t product_limit(long double a, long double b, const Options& options) {
  // The margin exceeds the rounding errors of the sums.
  const auto limbs = [](long double log) { return static_cast<std::size_t>(log + 0.01L) / 64 + 1; };
  return least_limit(options, [&](const Options& probe) {
    static_cast<void>(scratch_bytes(limbs(a), limbs(b), probe));
  });
}

/// Refuses a limit that any of the calls in `factorial` would.
void require_memory(const std::vector<Packed>& factors, const Options& options) {
  std::size_t least = 0;
  long double log_result = 0;
  for (std::size_t bit = factors.size(); bit-- > 0;) {
    long double log_primes = 0;
    for (const mp_limb_t limb : factors[bit]) {
      log_primes += std::log2(static_cast<long double>(limb));
    }
    const auto primes = [&](const Options& probe) { product_of(factors[bit], probe); };
    least = std::max({least, least_limit(options, primes),
                      product_limit(log_result, log_result, options),
                      product_limit(2 * log_result, log_primes, options)});
    log_result = 2 * log_result + log_primes;
  }
  if (least > options.memory_limit) {
    throw_memory_limit(options.memory_limit, least);
  }
}

}  // namespace

mpz_class factorial(unsigned long n, const Options& options) {
  const std::vector<Packed> factors = factors_by_bit(n);
  if (options.memory_limit != 0) {
    require_memory(factors, options);
  }

  // Each round has three calls, and about twice the work of the round before.
  Parts parts(options, 3 * ((std::size_t{1} << factors.size()) - 1));
  mpz_class result = 1;
  for (std::size_t round = 0; round < factors.size(); ++round) {
    const std::size_t weight = std::size_t{1} << round;
    const mpz_class primes = product_of(factors[factors.size() - 1 - round], parts.next(weight));
    result = fft_mul(result, result, parts.next(weight));
    result = fft_mul(result, primes, parts.next(weight));
  }
  result <<= multiplicity(2, n);
  return result;
}

}  // namespace nttmul::detail
