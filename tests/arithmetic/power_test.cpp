#include "arithmetic/power.hpp"

#include "arithmetic/ways.hpp"

namespace nttmul::test {
namespace {

void check_power(const mpz_class& a, unsigned long e) {
  mpz_class expected;
  mpz_pow_ui(expected.get_mpz_t(), a.get_mpz_t(), e);
  const Limbs base = limbs_of(a);
  const Context route = any_route();
  Limbs r(detail::power_limbs(base, e), dirt);
  const std::size_t needed = mpz_size(expected.get_mpz_t());
  BOOST_REQUIRE(r.size() >= needed && r.size() <= needed + 4);
  Computation computation(route, detail::power_needs(base, e));
  detail::power(r, base, e, computation);
  BOOST_REQUIRE_MESSAGE(to_mpz(r) == expected,
                        base.size() << " limbs to the power " << e << " on " << describe(route));
}

void check_modular_power(const mpz_class& a, const mpz_class& e, const mpz_class& m) {
  mpz_class expected;
  mpz_powm(expected.get_mpz_t(), a.get_mpz_t(), e.get_mpz_t(), m.get_mpz_t());
  const Limbs base = limbs_of(a);
  const Limbs exponent = limbs_of(e);
  const Limbs modulus = limbs_of(m);
  const Context route = any_route();
  Limbs r(mpz_size(m.get_mpz_t()), dirt);
  Computation computation(
      route, detail::modular_power_needs(base.size(),
                                         detail::vanishes_modulo_twos(base, exponent, modulus),
                                         exponent, modulus, route));
  detail::modular_power(r, base, exponent, modulus, computation);
  BOOST_REQUIRE_MESSAGE(to_mpz(r) == expected,
                        base.size() << " limbs modulo " << r.size() << " on " << describe(route));
}

}  // namespace

BOOST_AUTO_TEST_CASE(powers_of_small_bases) {
  for (unsigned long a = 1; a <= scaled(40, 6); ++a) {
    for (const unsigned long e : {1UL, 2UL, 3UL, 63UL, 64UL, 65UL, log_uniform(66, 50'000)}) {
      check_power(a, e);
    }
  }
  check_power(1, ~0UL);
}

BOOST_AUTO_TEST_CASE(powers_of_long_and_of_even_bases) {
  for (std::size_t round = 0; round < scaled(400, 20); ++round) {
    const std::size_t n = log_uniform(1, 500);
    check_power(any_number(n) << (log_uniform(1, 200) - 1), log_uniform(1, 4'000 / n));
  }
}

BOOST_AUTO_TEST_CASE(a_power_beyond_any_memory_has_no_size) {
  BOOST_TEST(detail::power_limbs(Limbs{2}, ~0UL) == detail::never);
  BOOST_TEST(detail::power_limbs(Limbs(1 << 10, 1), 1UL << 48) == detail::never);
}

BOOST_AUTO_TEST_CASE(modular_powers_for_odd_and_even_moduli) {
  for (std::size_t round = 0; round < scaled(300, 12); ++round) {
    const std::size_t n = log_uniform(1, 900);
    const mpz_class m = any_number(n) << uniform(0, 1) * log_uniform(1, 130);
    const std::size_t bits = log_uniform(1, std::max<std::size_t>(20, 1'500 / n));
    const mpz_class e = (any_number(bits / 64 + 1) >> (64 - bits % 64)) + 1;
    const std::array<mpz_class, 6> bases{1, 2, 2 * m - 1, m, any_number(n), any_number(3 * n)};
    check_modular_power(bases[uniform(0, 5)], e, m);
  }
}

BOOST_AUTO_TEST_CASE(modular_powers_for_moduli_that_are_mostly_a_power_of_two) {
  for (std::size_t round = 0; round < scaled(600, 30); ++round) {
    const std::size_t twos = log_uniform(1, 3'000);
    const mpz_class odd = uniform(0, 2) == 0 ? 1 : mpz_class(any_number(log_uniform(1, 20)) | 1);
    const std::size_t base_twos = uniform(0, 1) * log_uniform(1, 200);
    // The second and the third are at the edge from which the power vanishes modulo the twos.
    const std::size_t edge = twos / std::max<std::size_t>(base_twos, 1) + 1;
    const std::array<mpz_class, 5> exponents{any_number(log_uniform(1, 4)), edge,
                                             std::max<std::size_t>(edge - 1, 1),
                                             limb_power(twos / 64 + 1), any_number(twos / 64 + 2)};
    check_modular_power((any_number(log_uniform(1, 60)) | 1) << base_twos,
                        exponents[uniform(0, twos < 600 ? 4 : 2)], odd << twos);
  }
}

BOOST_AUTO_TEST_CASE(a_modular_power_may_reach_zero_on_the_way) {
  check_modular_power(6, 1'000, limb_power(5));
  check_modular_power(any_number(3), 5, 1);
}

}  // namespace nttmul::test
