#include <gmpxx.h>

#include <boost/test/unit_test.hpp>
#include <cstdint>
#include <limits>
#include <nttmul/algebra/montgomery.hpp>
#include <random>
#include <stdexcept>
#include <tuple>
#include <vector>

namespace nttmul::algebra {
namespace {

// The least and the greatest prime allowed, and two that transforms use.
using Fields = std::tuple<Zp<3>, Zp<998244353>, Zp<0xffe200000001>, Zp<(1ULL << 63U) - 25>>;

static_assert(is_primitive_root(32, Zp<0xffe200000001>::primitive_root(32)));
static_assert(Zp<7>(3).inverse().value() == 5);

template <class F>
std::uint64_t residue(const mpz_class& k) {
  return mpz_fdiv_ui(k.get_mpz_t(), F::modulus);
}

BOOST_AUTO_TEST_SUITE(montgomery)

BOOST_AUTO_TEST_CASE_TEMPLATE(arithmetic_agrees_with_gmp, F, Fields) {
  std::vector<std::uint64_t> values{0, 1, F::modulus - 1, F::modulus, F::modulus + 1, ~0ULL};
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    values.push_back(std::mt19937_64(seed)());
  }
  for (const std::uint64_t x : values) {
    for (const std::uint64_t y : values) {
      BOOST_TEST_INFO_SCOPE(x << " and " << y);
      BOOST_TEST((F(x) + F(y)).value() == residue<F>(mpz_class(x) + y));
      BOOST_TEST((F(x) - F(y)).value() == residue<F>(mpz_class(x) - y));
      BOOST_TEST((F(x) * F(y)).value() == residue<F>(mpz_class(x) * y));
    }
    BOOST_TEST((-F(x)).value() == residue<F>(-mpz_class(x)));
    const auto signed_x = static_cast<std::int64_t>(x);
    BOOST_TEST(F(signed_x).value() == residue<F>(signed_x));
    BOOST_CHECK(F(x) == F(0) || F(x) * F(x).inverse() == F(1));
  }
  constexpr std::int64_t least = std::numeric_limits<std::int64_t>::min();
  BOOST_TEST(F(least).value() == residue<F>(least));
  BOOST_CHECK_THROW((void)F(0).inverse(), std::domain_error);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(each_root_is_the_square_of_the_next, F, Fields) {
  BOOST_CHECK(F::primitive_root(0) == F(1));
  BOOST_CHECK(F::primitive_root(1) == F(-1));
  for (unsigned n = 1; n <= F::two_adicity; ++n) {
    BOOST_CHECK(power(F::primitive_root(n), 2) == F::primitive_root(n - 1));
  }
  BOOST_CHECK_THROW((void)F::primitive_root(F::two_adicity + 1), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(primality_agrees_with_gmp) {
  // The middle two are strong pseudoprimes to the first four and the first eleven primes.
  for (const std::uint64_t from : {0ULL, 3215031751ULL, 3825123056546413051ULL, ~0ULL - 2000}) {
    for (std::uint64_t n = from; n < from + 2000; ++n) {
      BOOST_TEST(is_prime(n) == (mpz_probab_prime_p(mpz_class(n).get_mpz_t(), 30) != 0), n);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::algebra
