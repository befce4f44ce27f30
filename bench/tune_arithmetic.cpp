// The crossovers of lib/arithmetic/, measured through the public functions.
#include <iostream>
#include <string>

#include "harness/operation.hpp"
#include "harness/race.hpp"
#include "tune.hpp"

namespace nttmul::bench {
namespace {

using detail::always_gmp_limbs;

bool beats_gmp(const Operation& operation) {
  Race race;
  race.add_batch("nttmul", [&](std::size_t calls) { operation.ours(nullptr, calls); });
  race.add_batch("gmp", operation.gmp);
  const Times times = race.run();
  return times.at("nttmul") < times.at("gmp");
}

/// From `low` up, where nttmul wins all the named operations.
std::size_t crossover_of(std::initializer_list<const char*> names, std::size_t low) {
  return crossover(low, 1 << 16, [&](std::size_t n) {
    return std::ranges::all_of(
        names, [&](const char* name) { return beats_gmp(make_operation(name, n)); });
  });
}

}  // namespace

void tune_arithmetic(const detail::Backend& backend) {
  detail::Backend eager = backend;
  eager.crossovers = {};
  detail::chosen_backend = &eager;
  constexpr std::size_t low = always_gmp_limbs + 1;
  const auto print = [](const char* name, std::size_t limbs) {
    std::cout << "    ." << name << " = " << limbs << ',' << std::endl;
    return limbs;
  };
  std::cout << "inline constexpr Crossovers " << backend.name << "_crossovers{\n";
  const std::size_t prepared = print("prepared_division", crossover_of({"divide-prepared"}, low));
  const std::size_t unbalanced = print("long_division", crossover_of({"divide-long"}, prepared));
  const std::size_t balanced = print("division", crossover_of({"divide"}, unbalanced));
  print("quotient_alone", crossover_of({"quotient"}, balanced));
  print("short_quotient", crossover(1, balanced, [&](std::size_t qn) {
          return beats_gmp(make_division(qn, 2 * balanced * balanced / qn)) &&
                 beats_gmp(make_division(qn, 64 * balanced));
        }));
  print("root_alone", crossover_of({"sqrt"}, print("square_root", crossover_of({"sqrtrem"}, low))));
  print("power", crossover_of({"pow"}, 2 * low));
  print("modular_power", crossover_of({"powm-odd", "powm-even"}, prepared));
  print("to_digits", crossover_of({"to-decimal", "to-base61"}, low));
  std::cout << "};" << std::endl;
  detail::chosen_backend = nullptr;
}

}  // namespace nttmul::bench
