#include "arithmetic/product_sum.hpp"
#include "arithmetic/product_tree.hpp"
#include "arithmetic/ways.hpp"

namespace nttmul::test {
namespace {

mpz_class gmp_product_of(std::span<const Limbs> factors) {
  if (factors.size() < 2) return factors.empty() ? 1 : to_mpz(factors[0]);
  const std::size_t half = factors.size() / 2;
  return gmp_product_of(factors.first(half)) * gmp_product_of(factors.subspan(half));
}

void check_product(const std::vector<Limbs>& factors) {
  detail::ProductTree tree(factors.size());
  for (const Limbs& factor : factors) tree.add(factor);
  const Context route = any_route();
  Limbs r(tree.limbs(), dirt);
  tree.multiply(r, route);
  BOOST_REQUIRE_MESSAGE(to_mpz(r) == gmp_product_of(factors),
                        factors.size() << " factors on " << describe(route));
}

void check_sum(std::vector<detail::SignedProduct> terms, const Context& route) {
  mpz_class expected;
  std::size_t limbs = 0;
  for (auto& [a, b, negative] : terms) {
    if (a.size() < b.size()) std::swap(a, b);
    expected += to_mpz(a) * to_mpz(b) * (negative ? -1 : 1);
    limbs = std::max(limbs, a.size() + b.size() + 1);
  }
  Limbs r(limbs, dirt);
  const bool negative = detail::sum_products(r, terms, route);
  BOOST_REQUIRE_MESSAGE(to_mpz(r) * (negative ? -1 : 1) == expected,
                        terms.size() << " terms of " << limbs << " limbs on " << describe(route));
}

}  // namespace

BOOST_AUTO_TEST_CASE(products_of_factors_of_like_and_unlike_sizes) {
  for (std::size_t round = 0; round < scaled(200, 15); ++round) {
    const std::size_t count = log_uniform(1, 3'000) - 1;
    const std::size_t longest = log_uniform(1, scaled(100'000, 20'000) / (count + 1));
    std::vector<Limbs> factors;
    for (std::size_t i = 0; i < count; ++i) {
      factors.push_back(limbs_of(any_number(log_uniform(1, longest))));
    }
    if (count != 0 && round % 4 == 0) factors[uniform(0, count - 1)] = ones_limbs(20'000);
    check_product(factors);
  }
}

BOOST_AUTO_TEST_CASE(products_of_doubling_factors_and_of_ones) {
  std::vector<Limbs> factors;
  for (std::size_t n = 1; n < 20'000; n *= 2) factors.push_back(ones_limbs(n));
  check_product(factors);
  check_product(std::vector<Limbs>(5'000, {1}));
}

BOOST_AUTO_TEST_CASE(sums_with_any_signs_sizes_and_squares) {
  for (std::size_t round = 0; round < scaled(400, 20); ++round) {
    const std::size_t count = log_uniform(1, 40);
    const std::size_t n = log_uniform(1, scaled(100'000, 10'000) / count);
    std::vector<Limbs> numbers;
    for (std::size_t i = 0; i <= count; ++i) {
      numbers.push_back(any_limbs(round % 2 == 0 ? n : log_uniform(1, n)));
    }
    std::vector<detail::SignedProduct> terms;
    for (std::size_t i = 0; i < count; ++i) {
      terms.push_back({numbers[i], numbers[uniform(0, count)], uniform(0, 1) == 0});
    }
    check_sum(terms, any_route());
  }
}

BOOST_AUTO_TEST_CASE(terms_that_cancel_leave_zero_or_their_last_limbs) {
  const Limbs a = random_limbs(2'500);
  Limbs b = a;
  b[0] ^= 1;
  for (const Context& route : eager_routes()) {
    check_sum({{a, b}, {b, a, true}}, route);
    check_sum({{a, a}, {b, b, true}}, route);
    check_sum({{a, a, true}, {b, b}}, route);
  }
}

// All ones make every coefficient as large as it can be.
BOOST_AUTO_TEST_CASE(a_sum_of_all_ones_fits_the_primes) {
  for (const std::size_t count : {2, 3, 32}) {
    for (std::size_t n = 100; n * count < scaled(200'000, 8'000); n += n / 3) {
      const Limbs a = ones_limbs(n);
      const Limbs b = ones_limbs(n);
      check_sum(std::vector<detail::SignedProduct>(count, {a, b}), eager_routes().front());
    }
  }
}

}  // namespace nttmul::test
