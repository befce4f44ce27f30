// Measures the crossovers and costs of each back end, and prints them as lib/plan/tuning.hpp has
// them. Costs come first, because the crossovers depend on the plans that they choose.
#include "tune.hpp"

#include <cmath>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <string>
#include <vector>

#include "harness/operands.hpp"
#include "harness/race.hpp"
#include "harness/rows.hpp"
#include "harness/settings.hpp"
#include "multiply/product.hpp"

namespace nttmul::bench {
namespace {

using namespace detail;

constexpr double picoseconds = 1e12;

/// The long side of an unbalanced product, in short sides.
constexpr std::size_t unbalanced_ratio = 64;

std::size_t rounded(double x) { return static_cast<std::size_t>(std::max(0L, std::lround(x))); }

struct Operands {
  Operands(std::size_t an, std::size_t bn) : a(random_limbs(an)), b(random_limbs(bn)), r(an + bn) {}

  bench::Limbs a;
  bench::Limbs b;
  bench::Limbs r;
};

/// Fits cost_of to a short and a long product, for each count of primes.
void measure_costs(Backend& backend) {
  constexpr int rows = 13;
  constexpr std::array depths{3, 6};
  constexpr int counts = max_primes - min_integer_primes + 1;
  const auto shape_of = [](int count, int depth) {
    return Shape{count, min_bits(count), rows, depth};
  };
  const auto name_of = [](int count, int depth) { return std::to_string(10 * count + depth); };

  const std::size_t most = shape_of(max_primes, depths.back()).coefficients();
  Operands x(most, most);
  Race race;
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    for (const int depth : depths) {
      const Shape shape = shape_of(count, depth);
      const std::size_t n = shape.coefficients() * shape.bits / 128;
      const Plan plan = plan_whole(shape, {n, n}, 2 * n);
      race.add(name_of(count, depth), [&, n, plan] {
        multiply_by_plan({x.r.data(), 2 * n}, {x.a.data(), n}, {x.b.data(), n}, plan, {backend});
      });
    }
  }
  const Times times = race.run();

  // For one block and one prime, the time is 3 * levels * level_cost + block_cost + prime_cost /
  // blocks.
  const double level = picoseconds * time_rows(*backend.kernels).level;
  const auto rest = [&](int count, int depth) {
    const Shape shape = shape_of(count, depth);
    const auto blocks = static_cast<double>(count * shape.blocks());
    return picoseconds * times.at(name_of(count, depth)) / blocks - shape.levels() * level;
  };
  const auto share = [](int depth) { return 1.0 / (rows << depth); };
  const auto [shallow, deep] = depths;
  double prime = 0;
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    prime += (rest(count, shallow) - rest(count, deep)) / (share(shallow) - share(deep)) / counts;
  }
  prime = std::max(prime, 0.0);
  backend.tuning.level_cost = rounded(level / 3);
  backend.tuning.prime_cost = rounded(prime);
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    backend.tuning.block_cost[count] = rounded(rest(count, deep) - prime * share(deep));
  }
}

/// Whether `tuning` is faster than `rival` on an an x bn product, or on a square if bn is 0.
bool beats(const Backend& backend, const Tuning& tuning, const Tuning& rival, std::size_t an,
           std::size_t bn) {
  Operands x(an, bn == 0 ? an : bn);
  const bench::Limbs& b = bn == 0 ? x.a : x.b;
  Race race;
  for (const Tuning* entry : {&tuning, &rival}) {
    Backend tuned = backend;
    tuned.tuning = *entry;
    race.add(entry == &tuning ? "new" : "old", [&, tuned] {
      if (an > unplanned_limbs) return multiply(x.r, x.a, b, {tuned});
      multiply_basecase(x.r.data(), x.a.data(), an, b.data(), b.size(), tuned);
    });
  }
  const Times times = race.run();
  return times.at("new") < times.at("old");
}

void measure_crossovers(Backend& backend) {
  Tuning gmp = backend.tuning;
  gmp.schoolbook_short = gmp.schoolbook_area = gmp.schoolbook_square = never;
  gmp.transform_balanced = gmp.transform_square = gmp.transform_unbalanced = never;
  Tuning transform = gmp;
  transform.transform_balanced = transform.transform_square = transform.transform_unbalanced = 0;

  Tuning& found = backend.tuning = gmp;
  std::size_t most = 20'000;
  if (backend.kernels->schoolbook != nullptr) {
    most = schoolbook_max_short;
    Tuning all = gmp;
    all.schoolbook_short = all.schoolbook_area = all.schoolbook_square = 0;
    const auto wins = [&](std::size_t an, std::size_t bn) {
      return beats(backend, all, gmp, an, bn);
    };
    const std::size_t side =
        crossover(1, unplanned_limbs, [&](std::size_t n) { return wins(n, n); });
    found.schoolbook_area = side * side;
    found.schoolbook_square =
        crossover(1, unplanned_limbs, [&](std::size_t n) { return wins(n, 0); });
    found.schoolbook_short = crossover(1, side, [&](std::size_t n) {
      return wins(side * side / n, n) && wins(2 * schoolbook_max_long, n);
    });
  }

  const Tuning basecase = found;
  const auto wins = [&](std::size_t an, std::size_t bn) {
    return beats(backend, transform, basecase, an, bn);
  };
  found.transform_balanced =
      crossover(unplanned_limbs + 1, most, [&](std::size_t n) { return wins(n, n); });
  found.transform_square =
      crossover(unplanned_limbs + 1, most, [&](std::size_t n) { return wins(n, 0); });
  found.transform_unbalanced = crossover(
      8, found.transform_balanced, [&](std::size_t n) { return wins(unbalanced_ratio * n, n); });
}

void print(const Backend& backend) {
  const Tuning& t = backend.tuning;
  const auto field = [](const char* name, std::size_t n) {
    std::cout << "    ." << name << " = " << (n == never ? "never" : std::to_string(n)) << ",\n";
  };
  std::cout << "inline constexpr Tuning " << backend.name << "_tuning{\n";
  field("schoolbook_short", t.schoolbook_short);
  field("schoolbook_area", t.schoolbook_area);
  field("schoolbook_square", t.schoolbook_square);
  field("transform_balanced", t.transform_balanced);
  field("transform_square", t.transform_square);
  field("transform_unbalanced", t.transform_unbalanced);
  field("level_cost", t.level_cost);
  for (std::size_t count = 0; count < t.block_cost.size(); ++count) {
    std::cout << (count == 0 ? "    .block_cost = {" : ", ") << t.block_cost[count];
  }
  std::cout << "},\n";
  field("prime_cost", t.prime_cost);
  if (!t.lean_squares) std::cout << "    .lean_squares = false,\n";
  std::cout << "};" << std::endl;
}

/// The one that NTTMUL_BACKEND names, or else all that the machine runs.
std::vector<Backend> backends_to_tune() {
  const char* const name = std::getenv("NTTMUL_BACKEND");
  if (name != nullptr && *name != '\0') return {find_backend(name)};
  std::vector<Backend> backends;
  for (const Backend& backend : all_backends()) {
    if (backend.is_supported()) backends.push_back(backend);
  }
  return backends;
}

}  // namespace
}  // namespace nttmul::bench

int main(int argc, char** argv) try {
  using namespace nttmul::bench;
  parse_settings(argc, argv);
  for (nttmul::detail::Backend backend : backends_to_tune()) {
    measure_costs(backend);
    measure_crossovers(backend);
    print(backend);
    tune_arithmetic(backend);
  }
} catch (const std::exception& error) {
  std::cerr << "nttmul-tune: " << error.what() << '\n';
  return 2;
}
