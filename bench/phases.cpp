// Where the time of a product goes, beside the limit that the machine sets for each phase.
#include <algorithm>
#include <memory>

#include "groups.hpp"
#include "harness/descent.hpp"
#include "harness/limits.hpp"
#include "harness/settings.hpp"
#include "multiply/product.hpp"
#include "plan/circuit.hpp"

namespace nttmul::bench {
namespace {

using namespace detail;

struct Phase {
  double seconds;
  double multiplications;  // instructions of the multiplier
  double bytes;            // read or written, outside the tiles
};
using Phases = std::map<std::string, Phase>;

/// The back end in use, with a clock on two of its kernels.
struct Clocked {
  static inline double top_seconds = 0;
  static inline double descent_seconds = 0;

  template <auto Kernel, double* Total, class... Arguments>
  static void call(Arguments... arguments) {
    const Stopwatch watch;
    (active_backend().kernels->*Kernel)(arguments...);
    *Total += watch.seconds();
  }

  static Backend backend() {
    static Kernels kernels = *active_backend().kernels;
    kernels.forward_top = call<&Kernels::forward_top, &top_seconds>;
    kernels.descend = call<&Kernels::descend, &descent_seconds>;
    Backend clocked = active_backend();
    clocked.kernels = &kernels;
    return clocked;
  }
};

// IFMA instructions: for a product by a root, and for a leaf with its root and its reduction.
constexpr double per_root = 3;
constexpr double per_leaf = 2 * block_words + per_root + 2;

double roots_in(const Circuit& circuit) {
  double count = 0;
  for (int i = 0; i < circuit.size(); ++i) {
    if (circuit[i].op == Op::mul || circuit[i].op == Op::mul_inverse) ++count;
  }
  return count;
}

double per_crt_block(int prime_count) {
  double count = 0;
  for (int t = 0; t < prime_count; ++t) count += 2 * (t + 1) + 1 + 2 * radix_digits(prime_count, t);
  return count;
}

Phases measure_phases(std::size_t n) {
  const bench::Limbs a = random_limbs(n);
  const bench::Limbs b = random_limbs(n);
  bench::Limbs r(2 * n);
  const Backend backend = Clocked::backend();
  const Options options{.threads = 1};
  const Context context{backend, &options};

  // Each round is a product in fresh memory, and then some in the memory that it kept.
  Times best;
  const auto keep = [&](const std::string& name, double seconds) {
    const auto entry = best.emplace(name, seconds).first;
    entry->second = std::min(entry->second, seconds);
  };
  for (int round = 0; round < settings().rounds; ++round) {
    release_memory();
    for (std::size_t call = 0; call < 3 + 1'000'000 / n; ++call) {
      Clocked::top_seconds = Clocked::descent_seconds = 0;
      const Stopwatch watch;
      multiply(r, a, b, context);
      const double seconds = watch.seconds();
      keep(call == 0 ? "fresh" : "kept", seconds);
      keep("top", Clocked::top_seconds);
      keep("descent", Clocked::descent_seconds);
      keep("rest", seconds - Clocked::top_seconds - Clocked::descent_seconds);
    }
  }
  require_residues(r, a, b);

  const Shape shape = plan_for(n, n, false, context).shape;
  const auto columns = static_cast<double>(shape.primes * shape.columns());
  const double blocks = columns * shape.rows;
  const double residues = blocks * block_bytes;
  const auto operand = static_cast<double>(n * sizeof(Word));
  const auto [leaves, level, passes] = time_descent(*active_backend().kernels);
  const double per_level = 3 * blocks / 2 * per_root;
  const double top_roots = roots_in(Circuit::forward(shape.rows, (shape.rows + 1) / 2));
  const double split_roots = blocks * (digits_for(shape.primes) - 1);
  return {{"split",
           {best.at("top"), per_root * (split_roots + 2 * columns * top_roots),
            (1 + shape.primes) * operand + 2 * residues}},
          {"outer",
           {best.at("descent") - blocks * (leaves + passes),
            per_level * (shape.depth - batch_depth), 4 * residues}},
          {"inner", {blocks * passes, per_level * batch_depth, 0}},
          {"leaves", {blocks * leaves, blocks * per_leaf, 0}},
          {"crt",
           {best.at("rest"),
            per_root * columns * roots_in(Circuit::inverse(shape.rows)) +
                blocks / shape.primes * per_crt_block(shape.primes),
            residues + 4 * operand}},
          {"faults", {best.at("fresh") - best.at("kept"), 0, residues}}};
}

/// The cases of one size share a measurement.
class Breakdown {
 public:
  explicit Breakdown(std::size_t n) : n_(n) {}

  Row row(const std::string& name) {
    if (phases_.empty()) {
      phases_ = measure_phases(n_);
      byte_seconds_ = seconds_per_byte(static_cast<std::size_t>(phases_.at("faults").bytes));
      multiplier_seconds_ = backend() == "avx512ifma" ? seconds_per_ifma() : 0;
    }
    const Phase& phase = phases_.at(name);
    const double scale = 1e9 / static_cast<double>(n_);
    return {std::max(phase.seconds, 0.0),
            {{"ns_measured", scale * phase.seconds},
             {"ns_multiplier", scale * phase.multiplications * multiplier_seconds_},
             {"ns_memory", scale * phase.bytes * byte_seconds_}}};
  }

 private:
  std::size_t n_;
  Phases phases_;
  double byte_seconds_ = 0;
  double multiplier_seconds_ = 0;
};

}  // namespace

void add_phase_groups() {
  for (const std::size_t n : {70'000, 1'000'000, 10'000'000}) {
    const auto breakdown = std::make_shared<Breakdown>(n);
    for (const std::string name : {"split", "outer", "inner", "leaves", "crt", "faults"}) {
      add_case("phases/" + std::to_string(n) + "/" + name, n, [=] { return breakdown->row(name); });
    }
  }
}

}  // namespace nttmul::bench
