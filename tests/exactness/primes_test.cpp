// The primes are prime and their roots have the right orders, by GMP's arithmetic.
#include "plan/primes.hpp"

#include <gmpxx.h>

#include <boost/test/unit_test.hpp>
#include <map>
#include <nttmul/nttmul.hpp>
#include <set>
#include <vector>

#include "backend/backend.hpp"
#include "plan/fit.hpp"
#include "plan/scratch.hpp"
#include "runtime/tables.hpp"
#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using namespace detail;

Word power(Word base, const mpz_class& exponent, Word p) {
  mpz_class result;
  mpz_powm(result.get_mpz_t(), mpz_class(base).get_mpz_t(), exponent.get_mpz_t(),
           mpz_class(p).get_mpz_t());
  return result.get_ui();
}

/// Whether the order of x is exactly 2^k, modulo each prime factor of the odd n.
bool has_order_two_to(int k, Word x, Word n) {
  return power(x, mpz_class(1) << (k - 1), n) == n - 1;
}

/// GMP's test has no exceptions below 2^64.
bool gmp_finds_prime(Word n) { return mpz_probab_prime_p(mpz_class(n).get_mpz_t(), 25) != 0; }

/// The exponent of root[j], for the deepest root: j with its bits reversed.
mpz_class exponent_of_root(std::size_t j, Word p) {
  mpz_class exponent;
  for (int b = 0; j >> b != 0; ++b) {
    if ((j >> b & 1) != 0) exponent += mpz_class(1) << (root_depth(p) - 2 - b);
  }
  return exponent;
}

bool is_same(Constant x, Constant y) { return x.value == y.value && x.companion == y.companion; }

/// Whether this is the twiddle of the root w, in the form that the lane type's header gives.
bool is_twiddle(Constant found, Word w, Word p, Direction direction, const Kernels& kernels) {
  if (kernels.radix_bits == 52) {
    const mpz_class quotient = (mpz_class(w) << 52) / p + 1;
    return found.value == w + p && found.companion == quotient;
  }
  if (kernels.uses_floating_point && direction == Direction::forward) {
    const auto ratio = std::bit_cast<double>(found.value);
    const mpq_class error = std::bit_cast<double>(found.companion);
    return ratio >= 1 && ratio <= 2 && mpq_class(ratio) * p + error == w + p &&
           (abs(error) << 53) <= p;
  }
  return is_same(found, kernels.encode(w, p));
}

/// Of the first shape.primes moduli, on every back end that the machine has.
void check_roots(const Shape& shape, std::span<const Word> moduli) {
  std::map<const Backend*, Tables> tables;
  for (const Backend& backend : all_backends()) {
    if (backend.is_supported()) tables[&backend].prepare(*backend.kernels, shape, moduli);
  }
  for (int t = 0; t < shape.primes; ++t) {
    const Word p = moduli[t];
    const Word deepest = deepest_root(p);
    BOOST_TEST(has_order_two_to(root_depth(p), deepest, p));
    for (const Direction direction : {Direction::forward, Direction::inverse}) {
      const int sign = direction == Direction::forward ? 1 : -1;
      const auto root = [&](std::size_t j) {
        return power(deepest, sign * exponent_of_root(j, p), p);
      };
      std::vector<Word> roots(roots_stored(shape));
      const std::size_t step = scaled(1, 17);
      for (std::size_t j = 0; j < roots.size(); j += step) roots[j] = root(j);

      for (const auto& [backend, own] : tables) {
        const Kernels& kernels = *backend->kernels;
        const RootTable& table = own.prime(t).roots(direction);
        std::size_t wrong = 0;
        for (int b = 0; b + 2 <= root_depth(p); ++b) {
          const Constant generator = kernels.encode(root(std::size_t{1} << b), p);
          wrong += is_same(table.generators[b], generator) ? 0 : 1;
        }
        for (std::size_t j = 0; j < roots.size(); j += step) {
          wrong += is_twiddle(table.known[j], roots[j], p, direction, kernels) ? 0 : 1;
        }
        BOOST_TEST(wrong == 0U, backend->name << ": " << wrong << " wrong roots modulo " << p
                                              << ", in direction " << sign);
        BOOST_TEST(!is_twiddle(table.known[1], roots[0], p, direction, kernels));
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE(primes_and_roots)

// An element of order 2^32 makes every prime factor 1 modulo 2^32, and two such are too large.
BOOST_AUTO_TEST_CASE(each_prime_has_a_certificate) {
  for (const Word p : primes) {
    BOOST_TEST_INFO_SCOPE(p);
    BOOST_TEST(root_depth(p) >= 32);
    BOOST_TEST(has_order_two_to(root_depth(p), deepest_root(p), p));
    BOOST_TEST(p <= low_bits(prime_bits));
  }
  BOOST_TEST(std::set(primes.begin(), primes.end()).size() == primes.size());
}

BOOST_AUTO_TEST_CASE(the_primality_test_agrees_with_gmp) {
  // The least composites that pass for the first one to eight bases, and a Fermat number.
  for (const Word n : {2047UL, 1373653UL, 25326001UL, 3215031751UL, 2152302898747UL,
                       3474749660383UL, 341550071728321UL, 4294967297UL}) {
    BOOST_TEST(!is_prime(n), n);
  }
  for (Word i = 0; i < scaled(20000, 2000); ++i) {
    const Word candidate = log_uniform(1, low_bits(prime_bits - 6)) * 64 + 1;
    for (const Word n : {i, candidate}) {
      if (is_prime(n) != gmp_finds_prime(n)) BOOST_ERROR("wrong about " << n);
    }
  }
}

BOOST_AUTO_TEST_CASE(every_stored_root_is_the_right_power) {
  Shape shape{max_primes, max_bits(max_primes), max_rows, min_depth};
  while (roots_stored(shape) < max_known_roots) ++shape.depth;
  check_roots(shape, primes);
  const Shape largest = *pack(*fit_product(max_limbs / 2, max_limbs / 2, max_primes), {});
  BOOST_TEST(roots_stored(largest) > max_known_roots);
  check_roots(largest, primes);
  for (const Word own : {193, 998244353}) check_roots({1, 64, min_rows, min_depth}, {&own, 1});
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
