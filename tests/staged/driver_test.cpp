// The driver over files, by plans of every geometry, against GMP.
#include "staged/driver.hpp"

#include <boost/test/unit_test.hpp>

#include "staged/disk/file_store.hpp"
#include "staged/files.hpp"
#include "support/routes.hpp"

namespace nttmul::test {
namespace {

using detail::File;
using detail::StagedPlan;

/// Any that the driver must take, far smaller than the planner would choose.
StagedPlan random_plan(std::size_t an, std::size_t bn, bool square) {
  const int primes = static_cast<int>(uniform(4, detail::max_primes));
  const int bits = detail::fit_sum(an + bn, bn, 1, primes)->bits - static_cast<int>(uniform(0, 3));
  const std::size_t length = std::max<std::size_t>(detail::coefficients_in(an + bn, bits), 20'000);
  StagedPlan plan{an, bn, square,
                  detail::shape_holding(length, primes, bits, uniform(0, 1) == 0 ? 16 : 32),
                  static_cast<unsigned>(uniform(1, 3))};
  detail::Shape& shape = plan.shape;
  shape.panel_depth = static_cast<int>(uniform(bits % 2 == 0 ? 2 : 3, 3));
  const int levels = static_cast<int>(uniform(2, shape.depth - shape.panel_depth - 2));
  shape.row_depth = shape.depth - (levels == 3 ? 2 : levels);
  plan.slab_columns = shape.panel_columns() * log_uniform(1, shape.panels());
  if (uniform(0, 1) == 0) {
    plan.slab_columns = std::min(detail::round_up(plan.slab_columns, 128), shape.row_blocks());
  }
  plan.stripe_rows = detail::stripe_unit * log_uniform(1, plan.all_rows() / detail::stripe_unit);
  plan.slots = uniform(1, 2);
  return plan;
}

struct Driver : Directory {
  void check(const Limbs& a, const Limbs& b, const Context& route) const {
    const bool square = &a == &b;
    const StagedPlan plan = random_plan(a.size(), b.size(), square);
    write("a", bytes_of(a));
    write("b", bytes_of(b));
    File first = File::to_read(at("a"));
    File second = File::to_read(at("b"));
    File out = File::scratch(root());
    File scratch = File::scratch(root());
    const auto moduli = detail::Checksum::random_primes();
    detail::OperandFile x(first, moduli);
    detail::OperandFile y(second, moduli);
    detail::ResultFile result(out, a.size() + b.size(), moduli);
    const detail::ProductFiles files{{&x, square ? &x : &y}, result, scratch, [](auto...) {}};
    BOOST_TEST_INFO_SCOPE(a.size() << " x " << b.size() << " on " << route.backend.name << ": "
                                   << plan.shape.row_count() << " rows, slabs of "
                                   << plan.slab_columns << ", stripes of " << plan.stripe_rows);
    const DirtyScratch dirty(plan.scratch_bytes());
    {
      detail::StagedProduct product(plan, 0, route);
      detail::FileStore store(plan, files, product.slots());
      product.run(store);
    }
    BOOST_TEST(dirty.guard_is_whole());
    result.finish(x, square ? x : y);
    out.bypass_cache(false);
    std::string bytes(out.size(), '\0');
    out.read(0, std::as_writable_bytes(std::span(bytes)));
    const std::string expected = shortest_bytes(gmp_product(a, b));
    BOOST_TEST_REQUIRE((bytes == expected),
                       "the first " << std::ranges::mismatch(bytes, expected).in1 - bytes.begin()
                                    << " of " << bytes.size() << " bytes are right, of "
                                    << expected.size());
  }
};

BOOST_FIXTURE_TEST_SUITE(staged_driver, Driver)

BOOST_AUTO_TEST_CASE(any_geometry_gives_gmps_product_on_every_back_end) {
  for (const Context& route : forced_routes()) {
    for (std::size_t round = 0; round < scaled(24, 3); ++round) {
      Limbs a = any_limbs(log_uniform(1000, scaled(300'000, 30'000)));
      Limbs b = any_limbs(round % 3 == 0 ? log_uniform(1, a.size()) : uniform(1, a.size()));
      a.back() |= 1;
      b.back() |= 1;
      check(a, round % 3 == 1 ? a : b, route);
    }
  }
}

BOOST_AUTO_TEST_CASE(carries_cross_every_task_slab_and_row) {
  const Context route = forced_routes().front();
  for (std::size_t round = 0; round < scaled(20, 2); ++round) {
    const Limbs ones = ones_limbs(uniform(20'000, 100'000));
    check(ones, ones_limbs(log_uniform(1, ones.size())), route);
    check(ones, ones, route);
    // (B^n - 1) / 3 times 3 is all ones, and with 1 more in the operand it carries to the top.
    Limbs third = repeated_limbs(ones.size(), ~Word{0} / 3);
    check(third, {3}, route);
    ++third[0];
    check(third, {3}, route);
  }
}

BOOST_AUTO_TEST_CASE(zeros_that_overwrite_a_limb_fail_the_verification) {
  write("a", "\3");
  File three = File::to_read(at("a"));
  File out = File::scratch(root());
  const auto moduli = detail::Checksum::random_primes();
  detail::OperandFile a(three, moduli);
  Limbs limb(1);
  a.read(0, limb);
  detail::ResultFile result(out, 2, moduli);
  result.write(0, Limbs{9, 0});
  BOOST_CHECK_NO_THROW(result.finish(a, a));
  result.write(0, Limbs{0});
  BOOST_CHECK_THROW(result.finish(a, a), Error);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
