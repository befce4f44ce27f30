// Products modulo 2^(64n) - 1 against GMP, on every back end.
#include "multiply/cyclic.hpp"

#include <boost/test/unit_test.hpp>
#include <vector>

#include "support/routes.hpp"

namespace nttmul::test {
namespace {

/// n is the length of `expected`.
void check(const Limbs& a, const Limbs& b, const Limbs& expected,
           const std::vector<Context>& routes = every_route()) {
  for (const Context& route : routes) {
    require_writes(expected, route, a.size(), b.size(),
                   [&](std::span<Word> r) { detail::multiply_cyclic(r, a, b, route); });
  }
}

void check(std::size_t n, const Limbs& a, const Limbs& b) {
  check(a, b, gmp_cyclic_product(n, a, b));
}

/// (-1)(-2^j) = 2^j. The coefficients are all but the largest, and a carry that starts at bit j
/// goes past the top and around.
void check_minus_one_times_minus_a_bit(std::size_t n, const std::vector<Context>& routes) {
  const std::size_t j = uniform(0, 64 * n - 1);
  Limbs bit(n);
  bit[j / 64] = Word{1} << j % 64;
  Limbs minus_bit = ones_limbs(n);
  minus_bit[j / 64] -= bit[j / 64];
  Limbs minus_one = ones_limbs(n);
  minus_one[0] -= 1;
  check(minus_one, minus_bit, bit, routes);
}

}  // namespace

BOOST_AUTO_TEST_CASE(cyclic_products_of_every_small_size) {
  for (std::size_t n = 1; n <= scaled(12, 5); ++n) {
    for (std::size_t an = 0; an <= 2 * n + 1; ++an) {
      for (std::size_t bn = 0; bn <= 2 * n + 1; ++bn) check(n, any_limbs(an), any_limbs(bn));
    }
  }
}

BOOST_AUTO_TEST_CASE(cyclic_products_of_operands_shorter_and_longer_than_the_modulus) {
  for (std::size_t round = 0; round < scaled(40, 6); ++round) {
    const std::size_t any = log_uniform(13, scaled(12'000, 3'000));
    const std::size_t n = round % 2 == 0 ? any : detail::next_cyclic_fit(any);
    const Limbs a = any_limbs(uniform(1, 3 * n));
    check(n, a, a);
    check(n, a, any_limbs(log_uniform(1, 3 * n)));
    const std::size_t part = uniform(1, n - 1);
    check(n, random_limbs(part), random_limbs(n - part));
    check(n, random_limbs(part), random_limbs(n - part + 1));
  }
}

BOOST_AUTO_TEST_CASE(cyclic_products_at_every_size_that_fills_a_transform) {
  std::size_t sizes = 0;
  for (std::size_t n = 1; n <= scaled(6'000, 700); ++n) {
    if (!detail::fit_cyclic(n)) continue;
    const Limbs a = random_limbs(n);
    const Limbs b = any_limbs(n);
    check(a, b, gmp_cyclic_product(n, a, b), forced_routes());
    check_minus_one_times_minus_a_bit(n, forced_routes());
    ++sizes;
  }
  BOOST_CHECK(sizes > 0);
}

BOOST_AUTO_TEST_CASE(cyclic_products_at_each_efficient_size) {
  for (const Context& forced : forced_routes()) {
    const Context route{forced.backend};
    for (std::size_t n = 1'000; n <= scaled(70'000, 3'000); ++n) {
      n = detail::next_cyclic_size(n, route.backend.tuning);
      if (detail::fit_cyclic(n)) check_minus_one_times_minus_a_bit(n, {route});
    }
  }
}

BOOST_AUTO_TEST_CASE(a_multiple_of_the_modulus_is_zero_and_never_all_ones) {
  for (const std::size_t half : {std::size_t{1}, std::size_t{50}, std::size_t{1'024}}) {
    const std::size_t n = 2 * half;
    Limbs plus_one(half + 1);
    plus_one.front() = plus_one.back() = 1;
    check(ones_limbs(half), plus_one, Limbs(n));
    check(ones_limbs(n), random_limbs(n), Limbs(n));
    check(ones_limbs(3 * n), {1}, Limbs(n));
  }
}

BOOST_AUTO_TEST_CASE(cyclic_products_on_any_number_of_threads) {
  const std::size_t n = detail::next_cyclic_fit(uniform(30'000, scaled(80'000, 35'000)));
  const Limbs a = run_limbs(n);
  const Limbs b = random_limbs(n);
  check(a, b, gmp_cyclic_product(n, a, b), threaded_routes());
  check_minus_one_times_minus_a_bit(n, threaded_routes());
}

}  // namespace nttmul::test
