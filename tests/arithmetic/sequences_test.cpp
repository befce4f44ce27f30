#include "arithmetic/sequences.hpp"

#include <boost/test/unit_test.hpp>
#include <climits>

#include "arithmetic/sieve.hpp"
#include "arithmetic/ways.hpp"

namespace nttmul::test {
namespace {

/// Checks the value, and that the bound on its limbs holds and is near.
void check_sequence(auto by_gmp, auto limbs, auto needs, auto value, auto... index) {
  mpz_class expected;
  by_gmp(expected.get_mpz_t(), index...);
  const Context route = any_route();
  BOOST_TEST_INFO_SCOPE(((std::to_string(index) + ' ') + ...) << "on " << describe(route));
  const std::size_t size = mpz_size(expected.get_mpz_t());
  BOOST_TEST_REQUIRE((size <= limbs(index...) && limbs(index...) <= 3 * size / 2 + 2));
  Computation computation(route, needs(index...));
  Computation::Frame frame(computation);
  const detail::LastProduct product = value(index..., frame, computation);
  Limbs r(product.limbs(), dirt);
  product.write(r, computation);
  BOOST_TEST_REQUIRE((to_mpz(r) == expected));
}

void check_all(Word n) {
  using namespace detail;
  check_sequence(mpz_fac_ui, factorial_limbs, factorial_needs, factorial, n / 8);
  check_sequence(mpz_fib_ui, fibonacci_limbs, fibonacci_needs, fibonacci, n);
  check_sequence(mpz_primorial_ui, primorial_limbs, primorial_needs, primorial, n);
}

void check_binomial(Word n, Word k) {
  using namespace detail;
  check_sequence(mpz_bin_uiui, binomial_limbs, binomial_needs, binomial, n, k);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sequences)

BOOST_AUTO_TEST_CASE(every_small_index) {
  for (Word n = 0; n < scaled(2'000, 200); ++n) check_all(n);
  for (Word n = 0; n < scaled(100, 40); ++n) {
    for (Word k = 0; 2 * k <= n; ++k) check_binomial(n, k);
  }
}

BOOST_AUTO_TEST_CASE(larger_indices) {
  for (std::size_t round = 0; round < scaled(20, 3); ++round) {
    check_all(log_uniform(2'000, scaled(1'500'000, 60'000)));
  }
}

BOOST_AUTO_TEST_CASE(binomials_by_the_sieve_and_by_their_terms) {
  for (std::size_t round = 0; round < scaled(60, 6); ++round) {
    const Word k = log_uniform(1, scaled(12'000, 1'000));
    for (const Word n : {uniform(2 * k, 64 * k), detail::binomial_sieve_ratio * k - uniform(0, 1),
                         log_uniform(2 * k, ULONG_MAX / 4), ULONG_MAX - uniform(0, 2)}) {
      check_binomial(n, k);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_sieve_gives_the_primes_across_its_segments) {
  const Word segment = 128 * detail::sieve_words;
  // The last two are squares of primes, of which the second needs a base of several words.
  for (const Word limit : {segment - 1, segment, segment + 3, Word{67} * 67, Word{727} * 727}) {
    std::vector<bool> composite(limit + 1);
    std::vector<Word> expected;
    for (Word p = 3; p <= limit; p += 2) {
      if (composite[p]) continue;
      expected.push_back(p);
      for (Word multiple = p * p; multiple <= limit; multiple += p) composite[multiple] = true;
    }
    std::vector<Word> found;
    Computation computation(any_route(), detail::Sieve::needs(limit));
    detail::Sieve(limit, computation).for_each([&](Word p) { found.push_back(p); });
    BOOST_TEST((found == expected), "up to " << limit);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nttmul::test
