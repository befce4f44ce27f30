// Products whose residues are packed, against GMP. The planner packs only large products, so most
// of these have small shapes of their own.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <utility>
#include <vector>

#include "multiply/product.hpp"
#include "plan/budget.hpp"
#include "support/routes.hpp"

namespace nttmul::test {
namespace {

using detail::Method;
using detail::Plan;
using detail::Shape;

/// Any limit keeps the scratch from being rounded up to huge pages, which would hide an overrun.
constexpr std::size_t some_limit = 1;

int between(int low, int high) { return static_cast<int>(uniform(low, high)); }
int any_primes() { return between(detail::min_integer_primes, detail::max_primes); }

/// Of any width that leaves the shorter operand a good many terms.
Shape packed_shape(int primes, int rows, int column_levels, int row_depth, int panel_depth = 2) {
  int bits = between(detail::min_bits(primes), detail::max_bits(primes));
  while (detail::max_terms(primes, bits) < 4'000) --bits;
  return {primes, bits, rows, column_levels + row_depth, row_depth, panel_depth};
}

std::size_t limbs_of(std::size_t coefficients, const Shape& shape) {
  return coefficients * shape.bits / 64;
}

/// The longest that the shorter operand can be.
std::size_t longest_b(const Shape& shape) {
  return limbs_of(std::min(shape.coefficients() / 2, detail::max_terms(shape.primes, shape.bits)),
                  shape);
}

/// The operand that fills the shape, beside one of bn limbs.
std::size_t longest_a(const Shape& shape, std::size_t bn) {
  return limbs_of(shape.coefficients() + 1 - detail::coefficients_in(bn, shape.bits), shape);
}

/// On more threads than the planner would find work for. The same vector twice is a square.
Plan whole(const Shape& shape, const Limbs& a, const Limbs& b, unsigned threads = 1) {
  const bool square = &a == &b;
  Plan plan = detail::plan_whole(shape, {a.size(), b.size(), square}, a.size() + b.size());
  plan.threads = threads;
  const std::size_t spare = square || plan.b_in_result ? 0 : shape.words();
  detail::account(plan, detail::residue_words(shape) + spare, some_limit);
  return plan;
}

Plan streamed(const Shape& shape, const Limbs& b, std::size_t b_pieces, unsigned threads,
              unsigned workers) {
  const std::size_t b_piece = detail::ceil_div(b.size(), b_pieces);
  Plan plan{Method::streamed, shape, longest_a(shape, b_piece), b_piece, threads, workers};
  plan.accumulates = b_pieces > 1;
  const std::size_t words = workers * plan.worker_words() + plan.slices() * b_piece;
  detail::account(plan, detail::residue_words(shape) + words, some_limit);
  return plan;
}

void check(const Plan& plan, const Limbs& a, const Limbs& b, const Limbs& expected,
           const Context& route) {
  const Shape& shape = plan.shape;
  BOOST_TEST_INFO_SCOPE(shape.primes << " primes, " << shape.bits << " bits, " << shape.rows
                                     << " rows, depths " << shape.depth << ", " << shape.row_depth
                                     << " and " << shape.panel_depth << ", " << plan.threads
                                     << " threads, " << plan.workers << " workers, pieces of "
                                     << plan.a_piece << " x " << plan.b_piece);
  const DirtyScratch scratch(plan.scratch_bytes);
  require_writes(expected, route, a.size(), b.size(),
                 [&](std::span<Word> r) { detail::multiply_by_plan(r, a, b, plan, route); });
  BOOST_REQUIRE_MESSAGE(scratch.guard_is_whole(), describe(route) << " overruns its scratch");
}

void check(const Plan& plan, const Limbs& a, const Limbs& b, const Limbs& expected) {
  for (const Context& route : forced_routes()) check(plan, a, b, expected, route);
}

void check_whole(const Shape& shape, const Limbs& a, const Limbs& b, unsigned threads = 1) {
  check(whole(shape, a, b, threads), a, b, gmp_product(a, b));
}

void check_filled(const Shape& shape, unsigned threads = 1) {
  const Limbs b = random_limbs(longest_b(shape));
  check_whole(shape, random_limbs(longest_a(shape, b.size())), b, threads);
  check_whole(shape, b, b, threads);
}

bool is_full_run(boost::unit_test::test_unit_id /*unit*/) { return !light(); }

}  // namespace

BOOST_AUTO_TEST_SUITE(packed)

BOOST_AUTO_TEST_CASE(every_number_of_rows_and_of_primes) {
  constexpr int counts = detail::max_primes - detail::min_integer_primes + 1;
  for (int rows = detail::min_rows; rows <= detail::max_rows; rows += light() ? 7 : 1) {
    check_filled(packed_shape(detail::min_integer_primes + rows % counts, rows, 2, 4));
  }
}

// Each is another sequence of passes of two and three levels. The longest derive their roots.
BOOST_AUTO_TEST_CASE(every_depth_of_the_column_transform) {
  for (const int levels : {2, 4, 5, 6, 7}) {
    if (light() && levels > 5) break;
    const int most_rows = levels > 5 || light() ? 12 : detail::max_rows;
    check_filled(packed_shape(any_primes(), between(detail::min_rows, most_rows), levels, 4));
  }
}

BOOST_AUTO_TEST_CASE(every_width_of_a_panel_in_short_and_long_rows) {
  for (int panel_depth = 2; panel_depth <= detail::panel_depth + 1; ++panel_depth) {
    for (const int row_depth : {panel_depth + 2, panel_depth + 3, panel_depth + 5}) {
      if (light() && row_depth > 7) continue;
      check_filled(packed_shape(any_primes(), between(9, 12), 2, row_depth, panel_depth));
    }
  }
}

// Then the transform of b does not fit the result, and most runs lie past its end.
BOOST_AUTO_TEST_CASE(short_and_unbalanced_operands) {
  for (std::size_t round = 0; round < scaled(12, 2); ++round) {
    const Shape shape =
        packed_shape(any_primes(), between(9, 17), round % 4 == 3 ? 4 : 2, between(4, 5));
    const Limbs b = any_limbs(round == 0 ? 1 : log_uniform(1, longest_b(shape)));
    const std::size_t most = longest_a(shape, b.size());
    for (const std::size_t an : {b.size(), uniform(b.size(), most), most}) {
      check_whole(shape, any_limbs(an), b);
    }
    check_whole(shape, b, b);
  }
}

// Each row of each task is a run of its own, so a carry here crosses hundreds of seams.
BOOST_AUTO_TEST_CASE(carries_cross_the_runs_of_any_number_of_threads) {
  for (const unsigned threads : {1, 2, 3, 7}) {
    if (light() && threads != 3) continue;
    const Shape shape =
        packed_shape(any_primes(), between(9, 12), 2, threads == 7 ? 8 : 7, between(2, 4));
    const std::size_t n = longest_b(shape) - 1;
    const Limbs ones = ones_limbs(n);
    check(whole(shape, ones, ones, threads), ones, ones, ones_product(n, n));
    const Limbs more = ones_limbs(longest_a(shape, n));
    check(whole(shape, more, ones, threads), more, ones, ones_product(more.size(), n));

    // (B^n + 1)(B^n - 1) is all ones.
    Limbs plus_one(n + 1);
    plus_one.front() = plus_one.back() = 1;
    check_whole(shape, plus_one, ones, threads);
    check_whole(shape, run_limbs(more.size()), run_limbs(n), threads);
  }
}

BOOST_AUTO_TEST_CASE(threads_share_a_deep_column_transform) {
  for (const unsigned threads : {7, 3, 2}) {
    if (light() && threads != 2) continue;
    check_filled(packed_shape(any_primes(), between(9, 10), 4, 6, between(2, 4)), threads);
  }
}

BOOST_AUTO_TEST_CASE(pieces_stream_past_a_packed_transform) {
  for (const auto& [threads, workers] : {std::pair(1U, 1U), {3, 1}, {2, 2}, {3, 3}, {7, 7}}) {
    if (light() && threads != 3) continue;
    for (const std::size_t b_pieces : {1, 3}) {
      const int levels = workers == 1 && !light() ? 4 : 2;
      const Shape shape =
          packed_shape(any_primes(), between(9, 11), levels, threads > workers ? 6 : 4);
      const Limbs b = any_limbs(b_pieces * uniform(100, longest_b(shape)) - uniform(0, 2));
      const Plan plan = streamed(shape, b, b_pieces, threads, workers);
      const Limbs a =
          any_limbs(std::max(b.size(), (workers + 1) * plan.a_piece + uniform(0, plan.a_piece)));
      check(plan, a, b, gmp_product(a, b));
    }
  }
}

// On one thread, callbacks cut the columns into tasks only in rows as long as these.
BOOST_AUTO_TEST_CASE(callbacks_follow_a_product_and_cancel_it) {
  const Shape long_rows =
      packed_shape(3, detail::min_rows, 2, light() ? 6 : 9, detail::panel_depth);
  const Shape short_rows = packed_shape(4, detail::min_rows, 2, 4);
  const Limbs b = random_limbs(longest_b(short_rows));
  const Limbs a = any_limbs(longest_a(long_rows, b.size()));
  const Limbs expected = gmp_product(a, b);
  std::vector<double> reports;
  std::size_t polls = 0;
  std::size_t last_poll = 0;
  const Options options{.cancelled = [&] { return ++polls == last_poll; },
                        .progress = [&](double done) { reports.push_back(done); }};
  for (const Plan& plan :
       {whole(long_rows, a, b), whole(long_rows, a, b, 3), streamed(short_rows, b, 2, 2, 2)}) {
    for (const Context& route : forced_routes(&options)) {
      // Threads poll only now and then, but once in each phase.
      polls = 0;
      last_poll = uniform(1, 4);
      Limbs r(expected.size());
      BOOST_CHECK_EXCEPTION(
          detail::multiply_by_plan(r, a, b, plan, route), Error,
          [](const Error& error) { return error.status() == NTTMUL_ERROR_CANCELLED; });
      BOOST_TEST(polls == last_poll);

      reports.clear();
      check(plan, a, b, expected, route);
      BOOST_REQUIRE(std::ranges::is_sorted(reports) && reports.size() >= 4);
      BOOST_TEST((reports.front() >= 0 && reports.back() > 0.9 && reports.back() < 1));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_shortest_product_that_the_planner_can_pack) {
  const auto shape_for = [primes = any_primes()](std::size_t n) {
    return detail::pack(detail::fit_product(n, n, primes).value_or(Shape{}),
                        detail::machine_caches());
  };
  const std::size_t n = 1 + largest(1, 100'000, [&](std::size_t size) { return !shape_for(size); });
  const Shape shape = shape_for(n).value_or(Shape{});
  BOOST_REQUIRE(shape.packed());
  check_whole(shape, random_limbs(n), random_limbs(n));
}

BOOST_AUTO_TEST_CASE(a_default_call_packs_a_large_product,
                     *boost::unit_test::precondition(is_full_run)) {
  const Limbs b = random_limbs(detail::lean_limbs + uniform(0, 50'000));
  const Limbs a = random_limbs(b.size() + uniform(0, 50'000));
  const Limbs expected = gmp_product(a, b);
  for (const Backend& backend : supported_backends()) {
    const Context route{backend};
    BOOST_TEST(detail::plan_for(a.size(), b.size(), false, route).shape.packed(), backend.name);
    require_writes(expected, route, a.size(), b.size(),
                   [&](std::span<Word> r) { detail::multiply(r, a, b, route); });
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nttmul::test
