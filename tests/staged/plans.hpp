// Staged plans of every size, for the tests that check plans without running them.
#pragma once

#include <nttmul/disk.hpp>

#include "plan/staged.hpp"
#include "support/settings.hpp"

namespace nttmul::test {

/// visit(problem): at the limit on size, and at random.
template <class Visit>
void for_each_staged_problem(const Visit& visit) {
  const auto visit_sizes = [&](std::size_t limbs, std::size_t bn) {
    const bool square = 2 * bn == limbs && uniform(0, 3) == 0;
    visit(detail::Problem{limbs - bn, bn, square, static_cast<unsigned>(log_uniform(1, 64))});
  };
  for (std::size_t bn = max_staged_limbs / 2; bn != 0; bn /= 3) visit_sizes(max_staged_limbs, bn);
  for (std::size_t round = 0; round < scaled(400, 20); ++round) {
    const std::size_t half = log_uniform(1, max_staged_limbs / 2);
    visit_sizes(2 * half, round % 2 == 0 ? half : log_uniform(1, half));
  }
}

/// visit(plan), on disks and on ranks.
template <class Visit>
void for_each_staged_plan(const Visit& visit) {
  for_each_staged_problem([&](detail::Problem problem) {
    visit(plan_spread(problem, log_uniform(1, 2048), detail::avx2_tuning, {}));
    problem.memory_limit = (problem.an + problem.bn) * 8 / log_uniform(1, 128) + 1;
    if (const auto plan = plan_files(problem, detail::avx2_tuning, {}).staged) visit(*plan);
  });
}

}  // namespace nttmul::test
