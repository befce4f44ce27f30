// Peak memory, the first call of a process, and how soon a product stops when it is told to.
#include <algorithm>
#include <array>
#include <nttmul/nttmul.hpp>
#include <string>
#include <utility>

#include "groups.hpp"
#include "harness/fresh.hpp"
#include "harness/settings.hpp"

namespace nttmul::bench {
namespace {

Row memory(std::size_t n, const Options& options) {
  const FreshRun run = run_fresh("nttmul", n, options);
  return {run.seconds,
          {{"peak", per_product(run.peak_bytes, n)},
           {"foretold", per_product(scratch_bytes(n, n, options), n)}}};
}

Row limited_memory(std::size_t n, std::size_t products) {
  Row row = memory(n, {.memory_limit = products * 2 * n * sizeof(mp_limb_t)});
  row.counters["cost"] = row.seconds / run_fresh("nttmul", n).seconds;
  return row;
}

Row memory_of_others(std::size_t n) {
  Row row = memory(n, {});
  row.counters["peak_gmp"] = per_product(run_fresh("gmp", n).peak_bytes, n);
  for (const Peer& peer : settings().peers) {
    if (!peer.takes(n, n)) continue;
    row.counters["peak_" + peer.name()] =
        per_product(run_fresh(peer.description(), n).peak_bytes, n);
  }
  return row;
}

Row first_call(std::size_t n) {
  std::array<double, 15> times{};
  for (double& seconds : times) seconds = run_fresh("nttmul", n).seconds;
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
  add_sized_case("first", 1000, first_call);
  for (const unsigned threads : {1, 2}) {
    add_sized_case("cancel/threads:" + std::to_string(threads), largest_size,
                   [=](std::size_t n) { return cancellation(n, threads); });
  }
}

}  // namespace nttmul::bench
