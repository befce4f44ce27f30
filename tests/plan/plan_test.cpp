// What every plan promises, up to sizes that no test can multiply. Planning is pure, so this covers
// the back ends that the machine lacks too.
#include <boost/test/unit_test.hpp>
#include <functional>
#include <ostream>

#include "multiply/cyclic.hpp"
#include "multiply/product.hpp"
#include "plan/budget.hpp"
#include "plan/partial.hpp"
#include "plan/tasks.hpp"
#include "support/routes.hpp"

namespace nttmul::test {
namespace {

using detail::Method;
using detail::Plan;
using detail::Problem;
using detail::Shape;

/// A random machine, and a random problem for it.
struct Case {
  const Backend& backend;
  detail::Caches caches;
  Problem problem;

  [[nodiscard]] Plan plan(std::size_t memory_limit = 0) const {
    Problem limited = problem;
    limited.memory_limit = memory_limit;
    return detail::plan_product(limited, backend.tuning, caches);
  }

  [[nodiscard]] std::size_t product_bytes() const {
    return (problem.an + problem.bn) * sizeof(Word);
  }

  friend std::ostream& operator<<(std::ostream& out, const Case& c) {
    return out << c.problem.an << " x " << c.problem.bn << (c.problem.square ? " squared" : "")
               << " on " << c.backend.name << ", threads " << c.problem.threads
               << (c.problem.watched ? ", watched" : "") << ", caches " << c.caches.level2 << ' '
               << c.caches.level3;
  }
};

/// Products from `least` limbs to the limit: squares, nearly balanced ones and unbalanced ones.
void for_random_cases(std::size_t least, const std::function<void(const Case&)>& check) {
  for (const Backend& backend : detail::all_backends()) {
    for (std::size_t round = 0; round < scaled(10'000, 500); ++round) {
      const std::size_t limbs = log_uniform(least, round % 2 == 0 ? 64 * least : max_limbs);
      const std::size_t kind = uniform(0, 3);
      const std::size_t bn = kind == 0   ? detail::ceil_div(limbs, 2)
                             : kind == 1 ? uniform(1, limbs / 2)
                                         : log_uniform(1, limbs / 2);
      const auto threads = static_cast<unsigned>(log_uniform(1, detail::max_threads));
      check({backend,
             {log_uniform(1 << 18, 1 << 22), log_uniform(1 << 22, 1 << 25)},
             {.an = std::max(bn, limbs - bn),
              .bn = bn,
              .square = kind == 0 && uniform(0, 1) == 0,
              .threads = threads,
              .watched = uniform(0, 1) == 0}});
    }
  }
}

bool suits_the_kernels(const Shape& shape) {
  return shape.primes >= detail::min_integer_primes && shape.primes <= detail::max_primes &&
         shape.bits >= detail::min_bits(shape.primes) &&
         shape.bits <= detail::max_bits(shape.primes) && shape.rows >= detail::min_rows &&
         shape.rows <= detail::max_rows && shape.depth >= detail::min_depth &&
         shape.levels() <= detail::root_depth(detail::primes[shape.primes - 1]);
}

bool holds_product(const Shape& shape, std::size_t an, std::size_t bn) {
  const std::size_t a_length = detail::coefficients_in(an, shape.bits);
  const std::size_t b_length = detail::coefficients_in(bn, shape.bits);
  return suits_the_kernels(shape) && a_length + b_length - 1 <= shape.coefficients() &&
         std::min(a_length, b_length) <= detail::max_terms(shape.primes, shape.bits);
}

bool suits_the_basecase(std::size_t an, std::size_t bn, bool square, const Backend& backend) {
  return !detail::prefers_schoolbook(an, bn, square, backend.tuning) ||
         (backend.kernels->schoolbook != nullptr && an <= detail::schoolbook_max_long &&
          bn <= detail::schoolbook_max_short);
}

/// Whether the threads' buffers, at the end of the scratch, are clear of all that lies before them.
bool has_room(const Plan& plan, bool square) {
  const Shape& shape = plan.shape;
  std::size_t words = detail::residue_words(shape);
  if (plan.method == Method::whole) {
    words += square || plan.b_in_result ? 0 : plan.prime_groups * shape.words();
  } else {
    words += plan.workers * plan.worker_words() + plan.slices() * plan.b_piece;
  }
  const std::size_t buffers = plan.threads * detail::buffer_words(shape);
  return (words + buffers) * sizeof(Word) <= plan.scratch_bytes &&
         plan.scratch_bytes < plan.total_bytes && plan.scratch_bytes % detail::block_bytes == 0 &&
         buffers % detail::block_words == 0 && (!shape.packed() || plan.prime_groups == 1);
}

bool can_be_carried_out(const Plan& plan, const Case& c) {
  const auto [shorter, longer] = std::minmax(plan.a_piece, plan.b_piece);
  if (plan.threads > c.problem.threads || plan.workers > plan.threads) return false;
  switch (plan.method) {
    case Method::basecase:
      return suits_the_basecase(c.problem.an, c.problem.bn, c.problem.square, c.backend);
    case Method::gmp:
      return detail::gmp_heap_bytes(c.problem.an, c.problem.bn) == 0;
    case Method::tiled:
      return suits_the_basecase(longer, shorter, false, c.backend);
    case Method::whole:
      return holds_product(plan.shape, c.problem.an, c.problem.bn) &&
             has_room(plan, c.problem.square) &&
             (!plan.b_in_result || plan.shape.bytes() < c.product_bytes());
    case Method::streamed:
      return holds_product(plan.shape, longer, shorter) && has_room(plan, false);
  }
  return false;
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_plan_is_within_the_limits_of_its_kernels) {
  for (const std::size_t least : {2, 200}) {
    for_random_cases(least, [](const Case& c) {
      const std::size_t limit = log_uniform(1, 4 * c.product_bytes());
      BOOST_REQUIRE_MESSAGE(can_be_carried_out(c.plan(), c), c);
      BOOST_REQUIRE_MESSAGE(can_be_carried_out(c.plan(limit), c), c << ", limit " << limit);
    });
  }
}

BOOST_AUTO_TEST_CASE(a_forced_plan_has_a_transform_at_any_size) {
  for_random_cases(2, [](Case c) {
    c.problem.force_transform = true;
    const Plan plan = c.plan();
    BOOST_REQUIRE_MESSAGE(plan.shape.primes != 0 && can_be_carried_out(plan, c), c);
  });
}

BOOST_AUTO_TEST_CASE(the_sizes_that_skip_planning_need_no_memory) {
  for (const Backend& backend : detail::all_backends()) {
    const std::size_t n = detail::unplanned_limbs;
    for (const bool square : {false, true}) {
      const Plan plan = Case{backend, {}, {n, n, square}}.plan();
      BOOST_CHECK(plan.method == Method::basecase && plan.total_bytes == 0);
    }
    const Plan plan = Case{backend, {}, {detail::schoolbook_max_long, n / 4}}.plan();
    BOOST_CHECK(plan.method == Method::basecase && plan.total_bytes == 0);
  }
}

BOOST_AUTO_TEST_CASE(large_products_take_at_most_3_1_times_their_size) {
  for_random_cases(1 << 20, [](const Case& c) {
    BOOST_REQUIRE_MESSAGE(10 * c.plan().total_bytes <= 31 * c.product_bytes(), c);
  });
}

bool keeps_its_speed(const Case& c) { return c.problem.square && !c.backend.tuning.lean_squares; }

BOOST_AUTO_TEST_CASE(a_square_that_is_not_packed_by_default_is_packed_under_a_limit) {
  for (Backend backend : detail::all_backends()) {
    backend.tuning.lean_squares = false;
    const Case c{backend, {}, {1 << 20, 1 << 20, true}};
    BOOST_TEST(!c.plan().shape.packed());
    const Plan limited = c.plan(24 * c.product_bytes() / 10);
    BOOST_CHECK(limited.method == Method::whole && limited.shape.packed());
  }
}

BOOST_AUTO_TEST_CASE(large_balanced_products_take_at_most_2_4_times_their_size) {
  const auto check = [](const Case& c) {
    if (keeps_its_speed(c)) return;
    const std::size_t bytes = c.plan().lone_bytes() + detail::unplanned_bytes;
    BOOST_REQUIRE_MESSAGE(10 * bytes <= 24 * c.product_bytes(),
                          c << ": " << 100 * bytes / c.product_bytes() << "% of the product");
  };
  for_random_cases(2 << 20, [&](Case c) {
    c.problem.an = c.problem.bn = (c.problem.an + c.problem.bn) / 2;
    c.problem.threads = 1;
    check(c);
  });
  for (const Backend& backend : detail::all_backends()) {
    for (std::size_t n = 1 << 20; n <= 1 << 25; n += n / scaled(256, 16)) {
      for (const bool square : {false, true}) check({backend, {}, {n, n, square}});
    }
  }
}

BOOST_AUTO_TEST_CASE(on_several_threads_only_unbalanced_products_give_up_speed_for_memory) {
  for (const Backend& backend : detail::all_backends()) {
    const Case balanced{backend, {}, {.an = 2'700'000, .bn = 2'700'000, .threads = 2}};
    BOOST_TEST(!balanced.plan().shape.packed());
    const Case unbalanced{backend, {}, {.an = 5'100'000, .bn = 470'000, .threads = 2}};
    BOOST_TEST(unbalanced.plan().lone_bytes() <= detail::gmp_like_bytes(5'100'000, 470'000, false));
  }
}

// The planner keeps a larger plan if it finds none within an aim.
BOOST_AUTO_TEST_CASE(every_shape_has_a_plan_within_the_aims) {
  for_random_cases(1 << 12, [](Case c) {
    c.problem.threads = 1;
    if (keeps_its_speed(c)) return;
    const Problem& p = c.problem;
    std::size_t aim = detail::balanced_bytes(p.an, p.bn);
    if (!p.square || p.an < 1 << 23)
      aim = std::min(aim, detail::gmp_like_bytes(p.an, p.bn, p.square));
    const std::size_t bytes = c.plan().total_bytes;
    BOOST_CHECK_MESSAGE(bytes <= aim, c << ": " << bytes << " bytes, for an aim of " << aim);
  });
}

// GMP's peaks are from the benchmark group memory/grid.
BOOST_AUTO_TEST_CASE(squares_and_unbalanced_products_take_at_most_8_mib_more_than_gmp) {
  const std::pair<Problem, std::size_t> gmp_mebibytes[] = {
      {{2'700'000, 2'700'000, true}, 94}, {{5'100'000, 470'000}, 69}, {{5'100'000, 41'000}, 6}};
  for (const Backend& backend : detail::all_backends()) {
    for (const std::size_t level2 : {1 << 18, 1 << 19, 1 << 20, 1 << 21}) {
      for (const auto& [problem, gmp] : gmp_mebibytes) {
        const Case c{backend, {.level2 = level2}, problem};
        if (keeps_its_speed(c)) continue;
        const std::size_t bytes = c.plan().total_bytes + detail::unplanned_bytes;
        BOOST_CHECK_MESSAGE(
            bytes <= (gmp + 8) * detail::mebibyte,
            c << ": " << detail::ceil_div(bytes, detail::mebibyte) << " MiB, and GMP " << gmp);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_thread_too_many_for_the_limit_is_left_idle) {
  for (const Backend& backend : detail::all_backends()) {
    const auto on = [&](unsigned threads) {
      return Case{backend, {}, {.an = 1 << 22, .bn = 1 << 22, .threads = threads}};
    };
    const Plan fitting = on(6).plan(24 * on(6).product_bytes() / 10);
    const Plan plan = on(7).plan(fitting.total_bytes);
    BOOST_CHECK_MESSAGE(plan.method == Method::whole && plan.threads >= 6, on(7));
  }
}

// Signals and callbacks wait for the end of a task.
BOOST_AUTO_TEST_CASE(tasks_of_packed_products_are_short) {
  for_random_cases(1 << 21, [](const Case& c) {
    const Plan plan = c.plan();
    const Shape& shape = plan.shape;
    if (!shape.packed()) return;
    const std::size_t columns = detail::task_columns(shape, plan.threads);
    const std::size_t rows = detail::task_rows(shape, plan.threads);
    BOOST_REQUIRE_MESSAGE(columns % shape.panel_columns() == 0 && shape.row_blocks() % columns == 0,
                          c);
    BOOST_REQUIRE_MESSAGE(
        columns * shape.row_count() <= 1 << 15 || columns == detail::emitted_columns, c);
    BOOST_REQUIRE_MESSAGE(rows * shape.row_blocks() <= 1 << 16 || rows == 1, c);
  });
}

BOOST_AUTO_TEST_CASE(large_products_meet_any_limit_down_to_their_size) {
  for_random_cases(1 << 17, [](const Case& c) {
    for (const std::size_t limit : {c.product_bytes(), uniform(1, 3) * c.product_bytes() + 4'321}) {
      BOOST_REQUIRE_MESSAGE(c.plan(limit).total_bytes <= limit, c << ", limit " << limit);
    }
  });
}

BOOST_AUTO_TEST_CASE(a_limit_that_cannot_be_met_gives_the_least_that_can) {
  for_random_cases(200, [](const Case& c) {
    const std::size_t least = c.plan(1).total_bytes;
    if (least == 0) return;
    BOOST_REQUIRE_MESSAGE(c.plan(least).total_bytes == least, c);
    BOOST_REQUIRE_MESSAGE(c.plan(least - 1).total_bytes == least, c);
  });
}

BOOST_AUTO_TEST_CASE(the_scratch_of_an_unbalanced_product_follows_its_short_operand) {
  for (const Backend& backend : detail::all_backends()) {
    for (const std::size_t bn : {100, 1'000, 30'000}) {
      const Case shorter{backend, {}, {4'000'000, bn}};
      const Case longer{backend, {}, {400'000'000, bn}};
      BOOST_CHECK_MESSAGE(longer.plan().total_bytes <= 2 * shorter.plan().total_bytes, longer);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_prepared_operand_has_a_shape_that_holds_each_piece) {
  for_random_cases(2, [](const Case& c) {
    auto [an, bn] = std::pair(c.problem.an, c.problem.bn);
    if (uniform(0, 1) == 0) std::swap(an, bn);
    const Plan plan = detail::plan_prepared(an, bn, c.backend.tuning, c.caches);
    BOOST_REQUIRE_MESSAGE(plan.b_piece == bn && holds_product(plan.shape, plan.a_piece, bn), c);
    BOOST_REQUIRE_MESSAGE(!plan.shape.packed(), c);  // it is transformed without scratch
  });
}

// Packed rows take no addend, and an operand that is transformed to be kept has no scratch for the
// buffers.
BOOST_AUTO_TEST_CASE(sums_and_kept_transforms_are_never_packed) {
  for_random_cases(1 << 16, [](const Case& c) {
    const auto [an, bn] = std::pair(c.problem.an, c.problem.bn);
    const detail::Tuning& tuning = c.backend.tuning;
    const auto sum =
        detail::plan_sum({an + bn, 2 * bn, 2, 0}, c.problem.threads, 0, tuning, c.caches);
    BOOST_REQUIRE_MESSAGE(!sum || !sum->shape.packed(), c);
    const auto partial = detail::fit_partial(an, bn, {0, an + bn}, 2, true, tuning, c.caches);
    BOOST_REQUIRE_MESSAGE(!partial || !partial->shape.packed(), c);
  });
}

BOOST_AUTO_TEST_CASE(an_efficient_cyclic_size_is_near_and_fills_a_whole_transform) {
  for_random_cases(2, [](const Case& c) {
    const std::size_t n = c.problem.an;
    const std::size_t next = detail::next_cyclic_size(n, c.backend.tuning);
    BOOST_REQUIRE_MESSAGE(next >= n && 2 * next <= 3 * n, c);
    BOOST_REQUIRE_MESSAGE(detail::next_cyclic_size(next, c.backend.tuning) == next, c);
    if (n < 1 << 14) return;
    const Shape shape = detail::fit_cyclic(next).value_or(Shape{});
    BOOST_REQUIRE_MESSAGE(suits_the_kernels(shape) && std::has_single_bit(shape.coefficients()) &&
                              shape.coefficients() * shape.bits == 64 * next &&
                              shape.coefficients() <= detail::max_terms(shape.primes, shape.bits),
                          c);
  });
}

}  // namespace nttmul::test
