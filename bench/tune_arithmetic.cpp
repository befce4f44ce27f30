// The crossovers of lib/arithmetic/, measured through the public functions.
#include <iostream>
#include <map>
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

/// Sets a threshold within the gcd to the best of a few values around it, for those sizes.
std::size_t fastest_value(std::size_t& threshold, std::initializer_list<std::size_t> sizes) {
  std::map<std::size_t, double> products;
  for (const std::size_t percent : {35, 50, 70, 100, 140, 200, 280}) {
    products[threshold * percent / 100] = 1;
  }
  for (const std::size_t n : sizes) {
    const Operation operation = make_operation("gcd", n);
    Race race;
    for (const auto& entry : products) {
      race.add_batch(std::to_string(entry.first), [&, value = entry.first](std::size_t calls) {
        threshold = value;
        operation.ours(nullptr, calls);
      });
    }
    const Times times = race.run();
    for (auto& [value, product] : products) product *= times.at(std::to_string(value));
  }
  const auto by_time = [](const auto& entry) { return entry.second; };
  return threshold = std::ranges::min_element(products, {}, by_time)->first;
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

  // The rest divide inside, by the thresholds that they have now.
  eager.crossovers = backend.crossovers;
  detail::Crossovers& from = eager.crossovers;
  from.gcd = from.kth_root = from.factorial = from.fibonacci = from.primorial = from.binomial = 0;
  print("gcd", crossover_of({"gcd", "gcdext", "invert", "lcm"}, 3));
  print("kth_root", 3 * crossover_of({"cube-root"}, 2));
  for (const char* name : {"factorial", "fibonacci", "primorial", "binomial"}) {
    print(name, crossover_of({name}, low));
  }
  print("vector_lehmer", fastest_value(from.vector_lehmer, {10, 14, 20, 28, 40, 56}));
  print("half_gcd", fastest_value(from.half_gcd, {3'000, 4'100, 5'300, 7'000}));
  print("gcd_rounds", fastest_value(from.gcd_rounds, {500, 700, 1'000, 1'400, 2'000}));
  print("matrix_transform", fastest_value(from.matrix_transform, {700, 1'000, 1'400, 3'000}));
  std::cout << "};" << std::endl;
  detail::chosen_backend = nullptr;
}

}  // namespace nttmul::bench
