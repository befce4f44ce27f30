// Products too large to compare with GMP's, and how their cost grows from a tenth of the size.
#include <algorithm>
#include <cmath>
#include <nttmul/nttmul.hpp>

#include "groups.hpp"
#include "harness/fresh.hpp"
#include "harness/settings.hpp"

namespace nttmul::bench {
namespace {

/// A growth of 1 is n log n for the time, and n for the memory.
Row random_operands(std::size_t n) {
  const std::size_t tenth = std::max<std::size_t>(n / 10, 2);
  const FreshRun small = run_fresh("nttmul", {tenth});
  const FreshRun large = run_fresh("nttmul", {n});
  const auto n_log_n = [](std::size_t size) { return static_cast<double>(size) * std::log(size); };
  const double peak = per_product(large.peak_bytes, {n});
  return {large.seconds,
          {{"ns_nttmul", 1e9 * large.seconds / static_cast<double>(n)},
           {"ns_tenth", 1e9 * small.seconds / static_cast<double>(tenth)},
           {"peak", peak},
           {"time_growth", large.seconds / small.seconds * n_log_n(tenth) / n_log_n(n)},
           {"memory_growth", peak / per_product(small.peak_bytes, {tenth})}}};
}

/// With B = 2^64, (B^n - 1)^2 = (B^n - 2) B^n + 1. Two copies keep it from being a squaring.
Row all_ones(std::size_t n) {
  constexpr mp_limb_t ones = ~mp_limb_t{0};
  const Limbs a(n, ones);
  const Limbs b(n, ones);
  Limbs r(2 * n, 0x5555);
  const Stopwatch watch;
  fft_mul(r, a, b);
  const double seconds = watch.seconds();
  release_memory();
  const auto high = r.begin() + std::ssize(a);
  require_right(r[0] == 1 && std::count(r.begin(), high, 0) == std::ssize(a) - 1 &&
                    r[n] == ones - 1 && std::count(high, r.end(), ones) == std::ssize(a) - 1,
                "nttmul");
  return compare({{"nttmul", seconds}}, n);
}

}  // namespace

void add_scale_group() {
  const std::size_t n = settings().scale_limbs;
  if (n == 0) return;
  add_sized_case("scale/random", n, random_operands);
  add_sized_case("scale/ones", n, all_ones);
}

}  // namespace nttmul::bench
