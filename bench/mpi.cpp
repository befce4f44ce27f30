// Products over the ranks beside one thread in memory, and a model of more ranks than there are.
// Rank 0 runs the cases, and calls the others to each product.
#include <benchmark/benchmark.h>

#include <chrono>
#include <exception>
#include <iostream>
#include <nttmul/disk.hpp>
#include <thread>

#include "groups.hpp"
#include "harness/settings.hpp"
#include "mpi/product.hpp"
#include "plan/staged.hpp"

namespace nttmul::bench {
namespace {

using detail::Group;

constexpr std::size_t long_limbs = 1 << 22;

/// What the model assumes of a node: its cores, and 100 Gb/s and 2 microseconds for a message.
constexpr unsigned node_cores = 32;
constexpr double network_bytes_per_second = 12.5e9;
constexpr double message_seconds = 2e-6;

/// Collective. Rank 0 gives the limbs of each operand, or 0 to end. The others sleep meanwhile.
std::size_t call_ranks(const Group& world, std::size_t n) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&n, sizeof n, MPI_BYTE, 0, world.communicator(), &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  return n;
}

/// Every rank draws the same operands, and keeps them whole for the check.
class Job {
 public:
  Job(const Group& world, std::size_t n)
      : world_(world),
        a_(random_limbs(n)),
        b_(random_limbs(n)),
        r_(world.even_part(2 * n).size()) {}

  [[nodiscard]] const Limbs& a() const { return a_; }
  [[nodiscard]] const Limbs& b() const { return b_; }
  [[nodiscard]] const Limbs& block() const { return r_; }
  [[nodiscard]] std::size_t sent_bytes() const { return sent_bytes_; }

  /// Collective. Returns the seconds.
  double multiply() {
    const detail::Range own = world_.even_part(a_.size());
    MPI_Barrier(world_.communicator());
    const Stopwatch watch;
    sent_bytes_ = multiply_spread(world_, [&](std::size_t) { return std::span(r_); },
                                  std::span(a_).subspan(own.begin, own.size()),
                                  std::span(b_).subspan(own.begin, own.size()), {});
    MPI_Allreduce(MPI_IN_PLACE, &sent_bytes_, 1, MPI_UINT64_T, MPI_SUM, world_.communicator());
    return watch.seconds();
  }

 private:
  const Group& world_;
  Limbs a_;
  Limbs b_;
  Limbs r_;
  std::size_t sent_bytes_ = 0;
};

void serve(const Group& world) {
  std::optional<Job> job;
  while (const std::size_t n = call_ranks(world, 0)) {
    if (!job || job->a().size() != n) job.emplace(world, n);
    job->multiply();
  }
}

detail::StagedPlan plan_for(std::size_t n, std::size_t ranks, unsigned threads) {
  return plan_spread({n, n, false, threads}, ranks, detail::active_backend().tuning, {});
}

/// The operands and the result move once, and three sets of residues; each rank keeps its part.
double predicted_bytes(const detail::StagedPlan& plan) {
  const auto moved =
      static_cast<double>(2 * (plan.an + plan.bn) * sizeof(mp_limb_t) + 3 * plan.residue_bytes());
  return moved * (1 - 1 / static_cast<double>(plan.ranks));
}

/// The arithmetic is in proportion to this.
double butterflies(const detail::Shape& shape) {
  return static_cast<double>(shape.primes * shape.blocks()) * shape.levels();
}

/// Of one core, from the latest case of ranks/long. It includes their copying.
double seconds_per_butterfly = 0;

Row over_ranks(const Group& world, std::size_t n) {
  Job job(world, n);
  Limbs r(2 * n);
  Times times{{"nttmul", 1e9}, {"one_thread", 1e9}};
  for (int round = 0; round <= settings().rounds; ++round) {
    call_ranks(world, n);
    times["nttmul"] = std::min(times["nttmul"], job.multiply());
    const Stopwatch watch;
    fft_mul(r, job.a(), job.b(), {.threads = 1});
    times["one_thread"] = std::min(times["one_thread"], watch.seconds());
  }
  require_right(std::equal(job.block().begin(), job.block().end(), r.begin()), "the ranks");
  const detail::StagedPlan plan = plan_for(n, world.size(), threads());
  if (n >= long_limbs)
    seconds_per_butterfly = times["nttmul"] * static_cast<double>(world.size() * plan.threads) /
                            butterflies(plan.shape);
  const auto size = static_cast<double>(r.size() * sizeof(mp_limb_t));
  Row row = compare(times, n);
  row.counters["sent"] = static_cast<double>(job.sent_bytes()) / size;
  row.counters["predicted"] = predicted_bytes(plan) / size;
  return row;
}

Row modelled(std::size_t n, std::size_t nodes) {
  if (seconds_per_butterfly == 0)
    throw std::runtime_error("the model needs a case of ranks/long first");
  const detail::StagedPlan plan = plan_for(n, nodes, node_cores);
  const auto count = static_cast<double>(nodes);
  const double arithmetic = seconds_per_butterfly * butterflies(plan.shape) / count / plan.threads;
  const double sent = predicted_bytes(plan) / count;
  // A slab of a, of b and of the product each takes two exchanges, with a message for every node.
  const double network = sent / network_bytes_per_second +
                         6 * static_cast<double>(plan.slabs()) * count * message_seconds;
  const double held = static_cast<double>(4 * n * sizeof(mp_limb_t)) / count +
                      static_cast<double>(plan.total_bytes());
  return {arithmetic + network,
          {{"threads", plan.threads},
           {"s_arithmetic", arithmetic},
           {"s_network", network},
           {"sent_GiB", sent * 0x1p-30},
           {"node_GiB", held * 0x1p-30}}};
}

bool lead(const Group& world, int argc, char** argv) {
  benchmark::Initialize(&argc, argv, print_usage);
  parse_settings(argc, argv);
  std::vector<std::size_t> sizes = irregular_sizes(long_limbs, 1 << 26, 8);
  sizes.insert(sizes.begin(), {10'000, 1 << 20, long_limbs});
  for (const std::size_t n : sizes) {
    add_sized_case(n < long_limbs ? "ranks/short" : "ranks/long", n,
                   [&](std::size_t limbs) { return over_ranks(world, limbs); });
  }
  for (std::size_t nodes = 16; nodes <= 1024; nodes *= 4) {
    add_case("model/" + std::to_string(nodes), long_limbs,
             [=] { return modelled(max_staged_limbs / 2, nodes); });
  }
  return run_cases();
}

}  // namespace
}  // namespace nttmul::bench

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  const nttmul::detail::Group world(MPI_COMM_WORLD);
  bool good = true;
  try {
    if (world.rank() == 0) {
      good = nttmul::bench::lead(world, argc, argv);
      nttmul::bench::call_ranks(world, 0);
    } else {
      nttmul::bench::serve(world);
    }
  } catch (const std::exception& error) {
    std::cerr << "nttmul-bench-mpi: " << error.what() << '\n';
    MPI_Abort(MPI_COMM_WORLD, 2);
  }
  MPI_Finalize();
  return good ? 0 : 1;
}
