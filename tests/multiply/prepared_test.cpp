// Products by a prepared operand against GMP, on every back end.
#include "multiply/prepared.hpp"

#include <boost/test/unit_test.hpp>
#include <vector>

#include "support/routes.hpp"

namespace nttmul::test {
namespace {

/// Prepares b once for each route, and multiplies it by each of `others`.
void check(const Limbs& b, std::size_t other_limbs, const std::vector<Limbs>& others,
           const std::vector<Context>& routes = every_route()) {
  std::vector<Limbs> expected;
  expected.reserve(others.size());
  for (const Limbs& a : others) expected.push_back(gmp_product(a, b));
  for (const Context& route : routes) {
    const detail::PreparedOperand prepared(b, other_limbs, route);
    for (std::size_t i = 0; i < others.size(); ++i) {
      BOOST_TEST_INFO("prepared for " << other_limbs);
      require_writes(expected[i], route, others[i].size(), b.size(),
                     [&](std::span<Word> r) { prepared.multiply(r, others[i], route); });
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(prepared_operands_of_every_small_size) {
  for (std::size_t bn = 0; bn <= scaled(16, 6); ++bn) {
    for (std::size_t n = 0; n <= scaled(16, 6); ++n) {
      check(any_limbs(bn), n, {any_limbs(n), any_limbs(uniform(0, 3 * n + 1))});
    }
  }
}

BOOST_AUTO_TEST_CASE(a_prepared_operand_multiplies_any_length) {
  for (std::size_t round = 0; round < scaled(24, 4); ++round) {
    const std::size_t bn = log_uniform(100, scaled(10'000, 2'000));
    const std::size_t n = log_uniform(bn / 8, 4 * bn);
    check(any_limbs(bn), n,
          {random_limbs(n),
           {},
           any_limbs(1),
           any_limbs(n - 1),
           any_limbs(n + 1),
           any_limbs(uniform(2 * n, 3 * n))});
    check(ones_limbs(bn), n, {ones_limbs(n)}, forced_routes());
  }
}

BOOST_AUTO_TEST_CASE(prepared_operands_on_any_number_of_threads) {
  const std::size_t n = uniform(30'000, scaled(60'000, 35'000));
  for (const std::size_t bn : {std::size_t{600}, n}) {
    check(random_limbs(bn), n, {run_limbs(n), random_limbs(2 * n + 1)}, threaded_routes());
  }
}

}  // namespace nttmul::test
