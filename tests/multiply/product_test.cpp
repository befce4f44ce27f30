// Plain products and squares against GMP, on every back end, in dirty scratch and between guards.
#include "multiply/product.hpp"

#include <boost/test/unit_test.hpp>
#include <set>
#include <vector>

#include "support/routes.hpp"

namespace nttmul::test {
namespace {

using detail::Method;
using detail::Plan;

/// The same vector twice is a square.
Plan plan_of(const Limbs& a, const Limbs& b, const Context& route) {
  return detail::plan_for(a.size(), b.size(), &a == &b, route);
}

void check(const Limbs& a, const Limbs& b, const Limbs& expected, const Context& route) {
  const DirtyScratch scratch(plan_of(a, b, route).scratch_bytes);
  require_writes(expected, route, a.size(), b.size(),
                 [&](std::span<Word> r) { detail::multiply(r, a, b, route); });
  BOOST_REQUIRE_MESSAGE(scratch.guard_is_whole(), a.size() << " x " << b.size() << " on "
                                                           << describe(route)
                                                           << " overruns its scratch");
}

void check(const Limbs& a, const Limbs& b, const std::vector<Context>& routes = every_route()) {
  const Limbs expected = gmp_product(a, b);
  for (const Context& route : routes) check(a, b, expected, route);
}

bool same_way(const Plan& x, const Plan& y) {
  return x.method == y.method && x.shape == y.shape && x.b_in_result == y.b_in_result;
}

/// Both sides of each size up to `limit` after which the plan changes. The short operand has
/// short_size(n) limbs, where 0 is a square.
void check_changes_of_plan(std::size_t limit, std::size_t (*short_size)(std::size_t)) {
  for (const Context& route : every_route()) {
    const auto plan = [&](std::size_t n) {
      return detail::plan_for(n, short_size(n) == 0 ? n : short_size(n), short_size(n) == 0, route);
    };
    const auto check_size = [&](std::size_t n, Limbs (*make)(std::size_t)) {
      const Limbs a = make(n);
      const Limbs b = make(short_size(n));
      check(a, b.empty() ? a : b, {route});
    };
    int changes = 0;
    for (std::size_t n = 1; n < limit; ++n) {
      if (same_way(plan(n), plan(n + 1))) continue;
      check_size(n, ones_limbs);
      check_size(n, [](std::size_t size) { return random_limbs(size); });
      check_size(n + 1, [](std::size_t size) { return random_limbs(size); });
      ++changes;
      // From here, the default route is the forced one.
      if (!route.force_transform && plan(n).shape.primes != 0) break;
    }
    BOOST_CHECK(changes > 0 || !route.force_transform);
  }
}

/// By one transform of a shape that the planner need not like.
void check_shape(const detail::Shape& shape, const Limbs& a, const Limbs& b,
                 const Limbs& expected) {
  Plan plan{Method::whole, shape, a.size(), b.size()};
  detail::account(plan, detail::residue_words(shape) + shape.words(), 0);
  for (const Context& route : forced_routes()) {
    BOOST_TEST_INFO(shape.primes << " primes, " << shape.bits << " bits, " << shape.rows
                                 << " rows");
    require_writes(expected, route, a.size(), b.size(),
                   [&](std::span<Word> r) { detail::multiply_by_plan(r, a, b, plan, route); });
  }
}

detail::Shape shape_for(std::size_t an, std::size_t bn, int primes, int bits) {
  const std::size_t length = detail::coefficients_in(an, bits) + detail::coefficients_in(bn, bits);
  return detail::shape_holding(length - 1, primes, bits, detail::max_rows);
}

Limbs single_bit(std::size_t n, std::size_t bit) {
  Limbs limbs(n);
  limbs[bit / 64] = Word{1} << bit % 64;
  return limbs;
}

/// 2^bits - k, for 1 <= k <= 2^bits.
Limbs below_power_of_two(std::size_t bits, Word k) {
  Limbs limbs = ones_limbs(detail::ceil_div(bits, 64));
  limbs.back() >>= 64 * limbs.size() - bits;
  limbs[0] -= k - 1;
  return limbs;
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_small_pair_of_sizes) {
  for (std::size_t an = 1; an <= scaled(72, 16); ++an) {
    for (std::size_t bn = 1; bn <= scaled(72, 16); ++bn) check(any_limbs(an), any_limbs(bn));
  }
}

BOOST_AUTO_TEST_CASE(every_size_up_to_the_crossovers) {
  for (std::size_t n = 1; n <= 500; n += scaled(1, 13)) {
    const Limbs a = any_limbs(n);
    check(a, a);
    check(a, any_limbs(n));
    check(any_limbs(uniform(n, 3'000)), a);
  }
}

BOOST_AUTO_TEST_CASE(both_sides_of_every_change_of_plan) {
  check_changes_of_plan(scaled(12'000, 700), [](std::size_t n) { return n; });
  check_changes_of_plan(scaled(6'000, 500), [](std::size_t) { return std::size_t{0}; });
  check_changes_of_plan(scaled(8'000, 700), [](std::size_t n) { return n / 7 + 1; });
}

BOOST_AUTO_TEST_CASE(random_limbs_and_long_runs_at_random_sizes) {
  for (std::size_t round = 0; round < scaled(40, 6); ++round) {
    const std::size_t n = log_uniform(100, scaled(60'000, 8'000));
    check(random_limbs(n), random_limbs(log_uniform(1, n)));
    const Limbs runs = run_limbs(n);
    check(run_limbs(uniform(1, n)), runs, forced_routes());
    check(runs, runs, forced_routes());
  }
}

BOOST_AUTO_TEST_CASE(single_bits_and_numbers_just_below_a_power_of_two) {
  for (std::size_t round = 0; round < scaled(60, 8); ++round) {
    const std::size_t an = log_uniform(2, 6'000);
    const std::size_t bn = uniform(2, an);
    const Limbs bit = single_bit(an, uniform(0, 64 * an - 1));
    const Limbs below = below_power_of_two(64 * bn - uniform(0, 63), log_uniform(1, 1 << 30));
    check(bit, single_bit(bn, uniform(0, 64 * bn - 1)));
    check(single_bit(an, 64 * an - 1), single_bit(bn, 64 * bn - 1));
    check(bit, below);
    check(below_power_of_two(64 * an, log_uniform(1, 1 << 30)), below);
    check(below, below);
    check(Limbs(an), below);
  }
}

// Here the middle coefficient comes nearest to the product of the primes.
BOOST_AUTO_TEST_CASE(all_ones_at_the_largest_size_of_each_width) {
  for (int primes = detail::min_integer_primes; primes <= detail::max_primes; ++primes) {
    for (int bits = detail::min_bits(primes); bits <= detail::max_bits(primes); ++bits) {
      const std::size_t terms = detail::max_terms(primes, bits);
      const std::size_t n = (terms <= scaled(1 << 18, 1 << 12) ? terms : 100) * bits / 64;
      check_shape(shape_for(n, n, primes, bits), ones_limbs(n), ones_limbs(n), ones_product(n, n));
    }
  }
}

BOOST_AUTO_TEST_CASE(every_number_of_rows_filled_to_the_last_coefficient) {
  for (int rows = detail::min_rows; rows <= detail::max_rows; ++rows) {
    const auto primes = static_cast<int>(uniform(detail::min_integer_primes, detail::max_primes));
    const int bits = detail::min_bits(primes);
    const detail::Shape shape{primes, bits, rows, static_cast<int>(uniform(detail::min_depth, 6))};
    const std::size_t b_length = uniform(1, shape.coefficients() / 2);
    const Limbs a = random_limbs((shape.coefficients() + 1 - b_length) * bits / 64);
    const Limbs b = random_limbs(b_length * bits / 64);
    check_shape(shape, a, b, gmp_product(a, b));
  }
}

BOOST_AUTO_TEST_CASE(unpacked_rows_that_go_past_the_cache) {
  const Limbs a = random_limbs(scaled(uniform(450'000, 500'000), 60'000));
  const Limbs b = random_limbs(a.size() - uniform(0, a.size() / 4));
  const detail::Shape shape = shape_for(a.size(), b.size(), 4, 80);
  const std::size_t cached_bytes = detail::machine_caches().level3 / detail::bypass_cache_share;
  BOOST_TEST((light() || shape.primes * shape.bytes() > cached_bytes));
  check_shape(shape, a, b, gmp_product(a, b));
}

BOOST_AUTO_TEST_CASE(what_gmp_does_on_its_stack_meets_any_limit) {
  const Options options{.memory_limit = 1};
  for (const auto& [an, bn] :
       {std::pair{1'025, 8}, {5'000, 4}, {5'000, 37}, {1'000, 400}, {512, 512}, {19'080, 477}}) {
    const Limbs a = any_limbs(an);
    const Limbs b = any_limbs(bn);
    for (const Context& route : every_route(&options)) {
      if (!route.force_transform) check(a, b, gmp_product(a, b), route);
    }
  }
}

BOOST_AUTO_TEST_CASE(unbalanced_products_on_any_number_of_threads) {
  std::set<Method> methods;
  for (const std::size_t bn : {1, 7, 60, 300, 2'000}) {
    const Limbs a = any_limbs(uniform(70'000, scaled(200'000, 80'000)));
    const Limbs b = any_limbs(bn);
    const Limbs expected = gmp_product(a, b);
    for (const unsigned threads : {1, 2, 3, 7, 64}) {
      if (light() && threads != 3) continue;
      const Options options{.threads = threads};
      for (const Context& route : every_route(&options)) {
        methods.insert(plan_of(a, b, route).method);
        check(a, b, expected, route);
      }
    }
  }
  BOOST_CHECK(methods.contains(Method::tiled) && methods.contains(Method::streamed));
}

// A carry then crosses every seam between two tasks.
BOOST_AUTO_TEST_CASE(carries_cross_the_work_of_any_number_of_threads) {
  const std::size_t n = uniform(40'000, scaled(100'000, 45'000));
  const Limbs ones = ones_limbs(n);
  Limbs plus_one = single_bit(n + 1, 64 * n);
  plus_one[0] = 1;
  Limbs expected = ones_limbs(2 * n);
  expected.push_back(0);
  for (const Context& route : threaded_routes()) {
    check(ones, ones, ones_product(n, n), route);
    check(ones, plus_one, expected, route);
  }
}

BOOST_AUTO_TEST_CASE(products_in_pieces_under_a_memory_limit) {
  std::set<Method> methods;
  for (std::size_t round = 0; round < scaled(16, 4); ++round) {
    const Limbs a = any_limbs(round == 0 ? 20'000 : log_uniform(300, scaled(30'000, 5'000)));
    const Limbs other = any_limbs(round == 0 ? 5'000 : uniform(1, a.size()));
    const Limbs& b = round % 4 == 3 ? a : other;
    const Limbs expected = gmp_product(a, b);
    Options options{.threads = static_cast<unsigned>(uniform(1, 3))};
    for (const Context& route : every_route(&options)) {
      options.memory_limit = 0;
      const std::size_t most = plan_of(a, b, route).total_bytes;
      options.memory_limit = 1;
      const std::size_t least = plan_of(a, b, route).total_bytes;
      for (const std::size_t limit : {least, uniform(least, std::max(least, most))}) {
        options.memory_limit = limit;
        methods.insert(plan_of(a, b, route).method);
        check(a, b, expected, route);
      }
    }
  }
  BOOST_CHECK(methods.contains(Method::tiled) && methods.contains(Method::streamed));
}

}  // namespace nttmul::test
