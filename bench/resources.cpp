// Peak memory, the first call of a process, and how soon a product stops when it is told to.
#include <algorithm>
#include <array>
#include <nttmul/nttmul.hpp>
#include <string>
#include <utility>
#include <vector>

#include "groups.hpp"
#include "harness/fresh.hpp"
#include "harness/settings.hpp"
#include "multiply/product.hpp"

namespace nttmul::bench {
namespace {

Row memory(std::size_t n, const Options& options) {
  const FreshRun run = run_fresh("nttmul", {n}, options);
  const std::size_t predicted =
      scratch_bytes(n + 1, n, options);  // equal lengths allow for a square
  return {run.seconds,
          {{"peak", per_product(run.peak_bytes, {n})}, {"predicted", per_product(predicted, {n})}}};
}

Row limited_memory(std::size_t n, std::size_t products) {
  Row row = memory(n, {.memory_limit = products * 2 * n * sizeof(mp_limb_t)});
  row.counters["cost"] = row.seconds / run_fresh("nttmul", {n}).seconds;
  return row;
}

Row memory_of_others(std::size_t n) {
  Row row = memory(n, {});
  row.counters["peak_gmp"] = per_product(run_fresh("gmp", {n}).peak_bytes, {n});
  for (const Peer& peer : settings().peers) {
    if (!peer.takes(n, n)) continue;
    row.counters["peak_" + peer.name()] =
        per_product(run_fresh(peer.description(), {n}).peak_bytes, {n});
  }
  return row;
}

Row memory_beside_gmp(Sizes sizes) {
  const auto mebibytes = [](std::size_t bytes) { return static_cast<double>(bytes) / (1 << 20); };
  const FreshRun ours = run_fresh("nttmul", sizes, {.threads = 1});
  const FreshRun gmp = run_fresh("gmp", sizes);
  return {ours.seconds,
          {{"mib", mebibytes(ours.peak_bytes)},
           {"mib_gmp", mebibytes(gmp.peak_bytes)},
           {"excess_mib", mebibytes(ours.peak_bytes) - mebibytes(gmp.peak_bytes)},
           {"peak", per_product(ours.peak_bytes, sizes)},
           {"peak_gmp", per_product(gmp.peak_bytes, sizes)}}};
}

/// The plan that saves memory, beside the fastest within 3.1 times the product.
Row cost_of_lean(Sizes sizes, const detail::Plan& lean, const detail::Plan& fastest) {
  const Limbs a = random_limbs(sizes.an);
  const Limbs other = random_limbs(sizes.square ? 0 : sizes.bn);
  const Limbs& b = sizes.square ? a : other;
  Limbs r(a.size() + b.size());
  const detail::Context context{detail::active_backend()};
  Race race;
  race.add("fastest", [&] { detail::multiply_by_plan(r, a, b, fastest, context); });
  race.add("lean", [&] { detail::multiply_by_plan(r, a, b, lean, context); });
  const Times times = race.run();
  require_residues(r, a, b);
  const auto ratio = [](std::size_t x, std::size_t y) { return double(x) / double(y); };
  return {times.at("lean"),
          {{"cost", times.at("lean") / times.at("fastest")},
           {"predicted", ratio(lean.cost, fastest.cost)},
           {"memory", ratio(lean.total_bytes, fastest.total_bytes)}}};
}

void add_cost_of_lean(const std::string& name, Sizes sizes, unsigned threads = 1) {
  const auto plan = [&](detail::Lean lean) {
    return detail::plan_product(
        {.an = sizes.an, .bn = sizes.bn, .square = sizes.square, .threads = threads, .lean = lean},
        detail::active_backend().tuning, detail::machine_caches());
  };
  const detail::Plan lean = plan(detail::Lean::yes);
  const detail::Plan fastest = plan(detail::Lean::no);
  if (lean.total_bytes == fastest.total_bytes) return;
  add_case("lean/" + name, sizes.an, [=] { return cost_of_lean(sizes, lean, fastest); });
}

/// The aims in lib/plan/budget.hpp change at 2^20 limbs, and GMP's method at a ratio of 8.
void add_memory_grid() {
  const auto add = [](const std::string& group, Sizes sizes) {
    const std::string name = group + "/" + shape_name(sizes.an, sizes.bn);
    add_case("memory/grid/" + name, sizes.an, [=] { return memory_beside_gmp(sizes); });
    add_cost_of_lean(name, sizes);
  };
  constexpr std::size_t large = 1 << 20;
  std::vector<std::size_t> sizes = irregular_sizes(50'000, largest_size, 16);
  sizes.insert(sizes.end(), {50'000, large, 2'700'000, largest_size});
  std::ranges::sort(sizes);
  for (const std::size_t n : sizes) add("square", {n, n, true});
  for (const std::size_t n : sizes) add(n < large ? "balanced" : "balanced-large", {n});
  for (const std::size_t n : sizes) add_cost_of_lean("threads:2/" + shape_name(n, n), {n}, 2);
  for (const std::size_t tenths : {15, 30, 79, 81, 110, 300, 1'240}) {
    const std::string ratio =
        std::to_string(tenths / 10) + (tenths % 10 == 0 ? "" : "." + std::to_string(tenths % 10));
    for (const std::size_t an : {230'000, 770'000, 2'100'000, 5'100'000, 13'000'000}) {
      add("ratio:" + ratio, {an, 10 * an / tenths});
    }
  }
  for (const std::size_t bn : {470'000, 41'000}) add("unbalanced", {5'100'000, bn});
}

Row first_call(std::size_t n) {
  std::array<double, 15> times{};
  for (double& seconds : times) seconds = run_fresh("nttmul", {n}).seconds;
  std::sort(times.begin(), times.end());
  const double median = times[times.size() / 2];
  return {median, {{"median_ms", 1e3 * median}, {"slowest_ms", 1e3 * times.back()}}};
}

/// The longest wait between two polls in a whole product, and the longest from a request to the
/// return of the call, over requests spread through the product.
Row cancellation(std::size_t n, unsigned threads) {
  const Limbs a = random_limbs(n);
  const Limbs b = random_limbs(n);
  Limbs r(2 * n);
  Stopwatch watch;
  double last_poll = 0;
  double longest_gap = 0;
  const auto poll = [&] {
    const double now = watch.seconds();
    longest_gap = std::max(longest_gap, now - std::exchange(last_poll, now));
    return false;
  };
  fft_mul(r, a, b, {.threads = threads, .cancelled = poll});
  poll();
  require_residues(r, a, b);
  watch = {};
  fft_mul(r, a, b, {.threads = threads});
  const double whole = watch.seconds();

  double latency = 0;
  for (const double fraction : {0.02, 0.13, 0.27, 0.41, 0.55, 0.69, 0.83}) {
    const double request = fraction * whole;
    watch = {};
    try {
      fft_mul(r, a, b,
              {.threads = threads, .cancelled = [&] { return watch.seconds() > request; }});
    } catch (const Error& error) {
      if (error.status() != NTTMUL_ERROR_CANCELLED) throw;
    }
    latency = std::max(latency, watch.seconds() - request);
  }
  return {whole, {{"latency_ms", 1e3 * latency}, {"poll_gap_ms", 1e3 * longest_gap}}};
}

}  // namespace

void add_resource_groups() {
  constexpr std::size_t smallest = 1 << 20;
  for (const unsigned threads : {1, 2, 64}) {
    const std::string group = "memory/threads:" + std::to_string(threads);
    const auto measure = [=](std::size_t n) { return memory(n, {.threads = threads}); };
    add_sized_case(group, smallest, measure);
    for (const std::size_t n : irregular_sizes(smallest, largest_size, threads == 1 ? 24 : 6)) {
      add_sized_case(group, n, measure);
    }
  }
  for (const std::size_t products : {1, 2}) {
    for (const std::size_t n : irregular_sizes(smallest, largest_size / 2, 3)) {
      add_sized_case("memory/limit:" + std::to_string(products), n,
                     [=](std::size_t size) { return limited_memory(size, products); });
    }
  }
  add_sized_case("memory/others", 5'000'000, memory_of_others);
  add_memory_grid();
  add_sized_case("first", 1000, first_call);
  for (const unsigned threads : {1, 2}) {
    add_sized_case("cancel/threads:" + std::to_string(threads), largest_size,
                   [=](std::size_t n) { return cancellation(n, threads); });
  }
}

}  // namespace nttmul::bench
