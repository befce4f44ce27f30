#include "process/scenario.hpp"

#include <boost/test/unit_test.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace nttmul::test {
namespace {

void on_backend(const std::string& name, const std::function<void()>& scenario) {
  const std::string failure = failure_on_backend(name, scenario);
  BOOST_TEST(failure.empty(), "on " << name << ": " << failure);
}

}  // namespace

void on_every_backend(const std::function<void()>& scenario) {
  for (const std::string& name : machine_backends()) on_backend(name, scenario);
}

void on_some_backends(const std::function<void()>& scenario) {
  if (light()) return on_backend(machine_backends().front(), scenario);
  std::vector<std::string> names = machine_backends();
  if (names.front() == "avx512ifma") std::erase(names, seed() % 2 == 0 ? "avx512f" : "avx2");
  for (const std::string& name : names) on_backend(name, scenario);
}

std::vector<Trial> every_call() {
  const auto operand = [] { return random_limbs(uniform(large, large + large / 4)); };
  const auto coefficients = [] { return random_limbs(uniform(9'000, 12'000)); };
  return {
      {Call::product, operand(), operand()},
      {Call::square, ones_limbs(large), {}},
      {Call::cyclic, operand(), operand(), 1 << 16},
      {Call::prepared, operand(), operand(), large},
      {Call::convolution, coefficients(), coefficients(), 998'244'353},
      {Call::convolution, coefficients(), coefficients(), rng()()},
      {Call::product, operand(), run_limbs(1'500)},
      {Call::product, any_limbs(2'000), any_limbs(1'900)},
      {Call::product, any_limbs(3'709), any_limbs(990)},  // where GMP's own stack is deepest
      {Call::product, any_limbs(100), any_limbs(90)},
      {Call::product, any_limbs(3), any_limbs(2)},
  };
}

void check_all(const std::vector<Trial>& trials, const Options& options) {
  for (const Trial& trial : trials) trial.check(options);
}

Error error_of(const std::function<void()>& call) {
  try {
    call();
  } catch (const Error& error) {
    return error;
  }
  throw std::runtime_error("the call should have failed");
}

}  // namespace nttmul::test
