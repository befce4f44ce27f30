// The programs of tools/examples.
#include <gmpxx.h>

#include <boost/test/unit_test.hpp>
#include <string>

#include "command/shell.hpp"
#include "support/settings.hpp"

using namespace nttmul::test;

namespace {

/// The first decimals of pi by the iteration of Gauss and Legendre, in GMP's floats.
std::string reference_pi(std::size_t digits) {
  const mp_bitcnt_t bits = digits * 10 / 3 + 256;
  mpf_class a(1, bits);
  mpf_class b(sqrt(mpf_class(0.5, bits)), bits);
  mpf_class t(0.25, bits);
  for (unsigned long weight = 1; weight < digits; weight *= 2) {
    const mpf_class mean((a + b) / 2, bits);
    const mpf_class step(a - mean, bits);
    b = sqrt(a * b);
    t -= step * step * weight;
    a = mean;
  }
  mp_exp_t exponent = 0;
  return "3." + mpf_class((a + b) * (a + b) / (4 * t), bits).get_str(exponent).substr(1, digits);
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(examples, Shell)

BOOST_AUTO_TEST_CASE(lucas_lehmer_finds_the_mersenne_primes) {
  define("example", NTTMUL_LUCAS_LEHMER);
  BOOST_TEST(output(R"(for p in $(seq 2 20) 4421 4423 11213 11239; do "$example" $p; done |
                       sed -n 's/ - 1 is prime//p' | xargs)") ==
             "2^2 2^3 2^5 2^7 2^13 2^17 2^19 2^4423 2^11213\n");
  BOOST_TEST(output(R"("$example" 11)") == "2^11 - 1 is composite\n");
  BOOST_TEST(run(R"("$example" 7x)").status == 2);
}

BOOST_AUTO_TEST_CASE(pi_has_a_million_right_digits) {
  define("example", NTTMUL_PI);
  BOOST_TEST(output(R"("$example" 10)") == "3.1415926535\n");
  for (const std::size_t count : {1, 190, 208, 761, 767}) {  // one leaf and two; around 999999
    BOOST_TEST(output(R"("$example" )" + std::to_string(count)) ==
               reference_pi(1000).substr(0, count + 2) + '\n');
  }
  const std::string digits = output(light() ? R"("$example" 50000)" : R"("$example")");
  BOOST_TEST((digits == reference_pi(scaled(1'000'000, 50'000)) + '\n'));
}

BOOST_AUTO_TEST_SUITE_END()
