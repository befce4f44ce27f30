#include <algorithm>
#include <boost/test/unit_test.hpp>

#include "multiply/product.hpp"
#include "plan/partial.hpp"
#include "support/routes.hpp"

namespace nttmul::test {
namespace {

/// Also checks that nothing is written past the plan's scratch.
void check_matrices(const detail::MatrixProblem& problem, const std::vector<Limbs>& entries,
                    const Backend& backend) {
  const Options options{.threads = static_cast<unsigned>(uniform(1, 3))};
  // Any limit keeps the scratch from being rounded up to huge pages.
  const auto plan = detail::plan_matrices(problem, options.threads, detail::never, backend.tuning,
                                          detail::machine_caches());
  BOOST_TEST_REQUIRE(plan.has_value());
  detail::Workspace workspace;
  const std::size_t words = plan->scratch_bytes / sizeof(Word);
  const std::span guard(workspace.scratch(2 * plan->scratch_bytes) + words, words);
  std::ranges::fill(guard, dirt);

  const bool wraps = problem.longest_period != 0;
  const std::size_t size = wraps ? detail::period_of(plan->shape) : problem.limbs + 1;
  std::vector<Limbs> results(problem.rows * problem.columns, Limbs(size, dirt));
  detail::multiply_matrices_by_plan(std::vector<detail::Limbs>(results.begin(), results.end()),
                                    std::vector<detail::ConstLimbs>(entries.begin(), entries.end()),
                                    problem.rows, *plan, {backend, &options, false, &workspace});

  BOOST_TEST(std::ranges::count(guard, dirt) == std::ssize(guard));
  const mpz_class modulus = (mpz_class(1) << 64 * size) - 1;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Limbs* const left = &entries[2 * (i / problem.columns)];
    const Limbs* const right = &entries[2 * (problem.rows + i % problem.columns)];
    const mpz_class sum = to_mpz(left[0]) * to_mpz(right[0]) + to_mpz(left[1]) * to_mpz(right[1]);
    BOOST_TEST(((sum - to_mpz(results[i])) % modulus == 0));
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(products_of_matrices_are_exact_and_keep_within_their_scratch) {
  for (const Backend& backend : supported_backends()) {
    for (std::size_t round = 0; round < scaled(48, 8); ++round) {
      const std::size_t rows = 1 + round % 2;
      const std::size_t columns = 1 + round / 2 % 2;
      const bool wraps = round / 4 % 2 != 0;
      const std::size_t an = log_uniform(1, scaled(30'000, 2'000));
      const std::size_t bn = uniform(1, an);
      // All ones give the largest coefficients.
      const bool ones = uniform(0, 1) == 0;
      std::vector<Limbs> entries;
      for (std::size_t i = 0; i < 2 * (rows + columns); ++i) {
        const std::size_t n = i < 2 * rows ? an : bn;
        entries.push_back(ones ? Limbs(n, ~Word{0}) : any_limbs(n));
      }
      BOOST_TEST_INFO_SCOPE(backend.name << ", round " << round << ", " << an << " by " << bn);
      check_matrices({rows, columns, bn, wraps ? an : an + bn, wraps ? detail::never : 0}, entries,
                     backend);
    }
  }
}

}  // namespace nttmul::test
