// What staged plans promise of memory, disk space and traffic.
#include <boost/test/unit_test.hpp>

#include "plan/budget.hpp"
#include "staged/disk/file_store.hpp"
#include "staged/plans.hpp"

namespace nttmul::test {
namespace {

using namespace detail;

std::size_t product_bytes(const Problem& problem) { return 8 * (problem.an + problem.bn); }

BOOST_AUTO_TEST_SUITE(staged_plans)

BOOST_AUTO_TEST_CASE(a_product_of_100_times_the_memory_has_a_plan_within_it) {
  for_each_staged_problem([](Problem problem) {
    problem.memory_limit = std::max(product_bytes(problem) / 100, 8 * mebibyte);
    const FilesPlan plan = plan_files(problem, avx512ifma_tuning, {});
    BOOST_TEST_INFO_SCOPE(problem.an << " x " << problem.bn << ", " << problem.threads
                                     << " threads");
    BOOST_TEST_REQUIRE(plan.exists());
    const std::size_t bytes =
        plan.staged ? plan.staged->total_bytes()
                    : plan.one_pass->buffer_bytes(problem.bn) + plan.one_pass->product.total_bytes;
    const std::size_t left = problem.memory_limit < 32 * mebibyte ? 0 : program_bytes;
    BOOST_TEST(bytes + left <= problem.memory_limit);
  });
}

// Every length of 17 to 32 rows, just past each number of rows, is among these.
BOOST_AUTO_TEST_CASE(traffic_and_scratch_stay_within_their_multiples_of_the_product) {
  for (std::size_t n = 1 << 20; n <= max_staged_limbs / 2; n += n / scaled(500, 10)) {
    Problem problem{n, n, false, 2};
    const std::size_t size = product_bytes(problem);
    problem.memory_limit = std::max(size / 100, 8 * mebibyte);
    const auto found = plan_files(problem, avx512ifma_tuning, {}).staged;
    BOOST_TEST_INFO_SCOPE(n << " limbs");
    BOOST_TEST_REQUIRE(found.has_value());
    const StagedPlan plan = found.value_or(StagedPlan{});
    BOOST_TEST_REQUIRE(10 * FileStore::scratch_bytes(plan) <= 39 * size);
    BOOST_TEST_REQUIRE(10 * plan.disk_bytes() <= (n <= 1 << 27 ? 160 : 166) * size);
  }
}

BOOST_AUTO_TEST_CASE(with_ample_memory_transfers_are_large_overlap_and_leave_work_for_all_threads) {
  for (const unsigned threads : {1, 2, 4, 8, 32}) {
    for (const std::size_t ratio : {10, threads <= 8 ? 30 : 15, threads <= 4 ? 100 : 20}) {
      Problem problem{0, 0, false, threads, 2048 * mebibyte};
      problem.an = problem.bn = ratio * problem.memory_limit / 16;
      const StagedPlan plan = plan_files(problem, avx2_tuning, {}).staged.value();
      BOOST_TEST_INFO_SCOPE(threads << " threads, " << ratio << " times the memory");
      BOOST_TEST(plan.slots == 2U);
      BOOST_TEST(plan.threads == threads);
      BOOST_TEST(plan.has_aligned_runs());
      BOOST_TEST(8 * plan.tile_words(0, plan.slab_columns) >= 256U << 10);
    }
  }
}

BOOST_AUTO_TEST_CASE(far_beyond_that_there_is_no_plan_of_tiny_requests) {
  const std::size_t n = 1000 * mebibyte;
  BOOST_TEST(!plan_files({n, n, false, 1, 16 * n / 200}, avx2_tuning, {}).exists());
  BOOST_TEST(plan_files({n, 1000, false, 1, 16 * n / 200}, avx2_tuning, {}).one_pass.has_value());
}

BOOST_AUTO_TEST_CASE(a_rank_takes_at_most_8_times_its_share_and_a_constant) {
  for_each_staged_problem([](const Problem& problem) {
    const std::size_t ranks = log_uniform(1, 1024);
    const std::size_t share = ceil_div(product_bytes(problem), ranks);
    const StagedPlan plan = plan_spread(problem, ranks, avx2_tuning, {});
    BOOST_TEST(
        2 * share + plan.total_bytes() <= 8 * share + 17 * mebibyte,
        problem.an << " x " << problem.bn << " on " << ranks << " ranks: " << plan.total_bytes());
  });
}

BOOST_AUTO_TEST_CASE(slabs_and_stripes_cover_the_residues_once) {
  for_each_staged_plan([](const StagedPlan& plan) {
    std::size_t next = 0;
    bool adjacent = true;
    for (std::size_t rank = 0; rank < plan.ranks; ++rank) {
      adjacent = adjacent && plan.slab(0, rank).begin == next;
      next = plan.slab(plan.slabs() - 1, rank).end;
    }
    BOOST_TEST((adjacent && next == plan.shape.row_blocks()));
    BOOST_TEST(plan.slab_columns % plan.shape.panel_columns() == 0U);
    BOOST_TEST(plan.stripe_rows % stripe_unit == 0U);
    BOOST_TEST(plan.stripe(plan.stripes() - 1).end == plan.all_rows());
    BOOST_TEST((!plan.resident || plan.stripes() <= plan.ranks));
  });
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
