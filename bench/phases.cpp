// Where the time of a product goes, beside the limit that the machine sets for each phase.
#include <algorithm>
#include <array>
#include <memory>

#include "groups.hpp"
#include "harness/limits.hpp"
#include "harness/multiplier.hpp"
#include "harness/rows.hpp"
#include "harness/settings.hpp"
#include "multiply/product.hpp"

namespace nttmul::bench {
namespace {

using namespace detail;

struct Phase {
  double seconds;
  double multiplications;  // instructions of the multiplier
  double bytes;            // read or written, outside the tiles and the buffers
};
using Phases = std::map<std::string, Phase>;

/// The time spent in some kernels.
struct Clock {
  double seconds = 0;
  double calls = 0;

  template <class Call>
  void time(const Call& call) {
    const Stopwatch watch;
    call();
    seconds += watch.seconds();
    ++calls;
  }
};

/// The back end in use, with clocks on the kernels that come before the inverse codelet.
struct Clocked {
  enum Stage { codelet, columns, rows, row_transform };
  static constexpr std::array names{"codelet", "columns", "rows", "row_transform"};
  static inline std::array<Clock, names.size()> clocks;

  template <auto Kernel, Stage S, class... Arguments>
  static void call(Arguments... arguments) {
    const auto kernel = active_backend().kernels->*Kernel;
    clocks[S].time([&] { kernel(arguments...); });
  }

  /// Only the column transform streams.
  template <auto Kernel>
  static void transfer(Direction direction, Word* data, const PackedParts& parts,
                       const PrimeTables& prime) {
    const auto kernel = active_backend().kernels->*Kernel;
    clocks[parts.streams ? columns : rows].time([&] { kernel(direction, data, parts, prime); });
  }

  static Backend backend() {
    static Kernels kernels = *active_backend().kernels;
    kernels.forward_columns = call<&Kernels::forward_columns, codelet>;
    kernels.pass = call<&Kernels::pass, columns>;
    kernels.pack = transfer<&Kernels::pack>;
    kernels.unpack = transfer<&Kernels::unpack>;
    kernels.transform_rows = call<&Kernels::transform_rows, row_transform>;
    Backend clocked = active_backend();
    clocked.kernels = &kernels;
    return clocked;
  }
};

/// To read the time. A clocked call holds one reading, and leaves another outside. The calls of a
/// column transform are short enough for that to count.
double seconds_per_reading() {
  return best_seconds([] { static_cast<void>(Stopwatch().seconds()); }) / 2;
}

const Options one_thread{.threads = 1};

Shape shape_for(std::size_t n) {
  return plan_for(n, n, false, {active_backend(), &one_thread}).shape;
}

/// The best time of each clock, of the "rest", and of a whole product in "fresh" and "kept" memory.
Times time_stages(std::size_t n) {
  const bench::Limbs a = random_limbs(n);
  const bench::Limbs b = random_limbs(n);
  bench::Limbs r(2 * n);
  const Backend backend = Clocked::backend();
  const double reading = seconds_per_reading();

  // Each round is a product in fresh memory, and then some in the memory that it kept.
  Times best;
  const auto keep = [&](const std::string& name, double seconds) {
    const auto entry = best.emplace(name, seconds).first;
    entry->second = std::min(entry->second, seconds);
  };
  for (int round = 0; round < settings().rounds; ++round) {
    release_memory();
    for (std::size_t call = 0; call < 3 + 1'000'000 / n; ++call) {
      Clocked::clocks = {};
      const Stopwatch watch;
      multiply(r, a, b, {backend, &one_thread});
      double rest = watch.seconds();
      keep(call == 0 ? "fresh" : "kept", rest);
      for (std::size_t i = 0; i < Clocked::clocks.size(); ++i) {
        const auto [seconds, calls] = Clocked::clocks[i];
        keep(Clocked::names[i], seconds - calls * reading);
        rest -= seconds + calls * reading;
      }
      keep("rest", rest);
    }
  }
  require_residues(r, a, b);
  return best;
}

Phases measure_phases(std::size_t n, const MultiplierCounts& count) {
  const Times best = time_stages(n);
  const Shape shape = shape_for(n);
  const bool packed = shape.packed();
  const auto columns = static_cast<double>(shape.primes * shape.columns());
  const double blocks = columns * shape.rows;
  const auto residues = static_cast<double>(shape.primes * shape.bytes());
  const auto operand = static_cast<double>(n * sizeof(Word));

  // Packed residues go to and from memory only in the phases that pack and unpack them.
  const double unpacked = packed ? 0 : residues;
  const int depth = packed ? shape.row_depth - packed_levels : shape.depth;
  const int inner = std::min(depth, batch_depth);
  const auto [leaves, level, batch] = time_rows(*active_backend().kernels);
  const double passes = batch * inner / batch_depth;
  const double per_level = 3 * blocks * count.level();
  return {{"split",
           {best.at("codelet"),
            blocks * count.split(shape.primes) + 2 * columns * count.forward_columns(shape.rows),
            (1 + shape.primes) * operand + 2 * unpacked}},
          {"columns",
           {best.at("columns"), per_level * shape.column_levels() + 2 * blocks * count.packing(),
            3 * residues}},
          {"rows",
           {best.at("rows"), blocks * (3 * packed_levels * count.row_level() + count.packing()),
            3 * residues}},
          {"outer",
           {best.at("row_transform") - blocks * (leaves + passes), per_level * (depth - inner),
            4 * unpacked}},
          {"inner", {blocks * passes, per_level * inner, 0}},
          {"leaves", {blocks * leaves, blocks * count.leaves(), 0}},
          {"crt",
           {best.at("rest"),
            columns * count.inverse_columns(shape.rows) +
                blocks / shape.primes * count.crt(shape.primes),
            unpacked + 4 * operand}},
          {"faults", {best.at("fresh") - best.at("kept"), 0, residues}}};
}

/// The cases of one size share a measurement.
class Breakdown {
 public:
  explicit Breakdown(std::size_t n) : n_(n) {}

  Row row(const std::string& name) {
    if (phases_.empty()) {
      const auto counts = MultiplierCounts::of(backend());
      phases_ = measure_phases(n_, counts);
      byte_seconds_ = seconds_per_byte(static_cast<std::size_t>(phases_.at("faults").bytes));
      multiplier_seconds_ = counts.measure_seconds();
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
  for (const std::size_t n : {70'000, 1'000'000, 1 << 20, 10'000'000}) {
    const auto breakdown = std::make_shared<Breakdown>(n);
    for (const std::string name :
         {"split", "columns", "rows", "outer", "inner", "leaves", "crt", "faults"}) {
      if ((name == "columns" || name == "rows") && !shape_for(n).packed()) continue;
      add_case("phases/" + std::to_string(n) + "/" + name, n, [=] { return breakdown->row(name); });
    }
  }
}

}  // namespace nttmul::bench
