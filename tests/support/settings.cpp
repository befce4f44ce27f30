#include "support/settings.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>

namespace nttmul::test {
namespace {

std::uint64_t read_seed() {
  const char* const variable = std::getenv("NTTMUL_TEST_SEED");
  if (variable == nullptr) return std::random_device{}();
  const std::string_view text = variable;
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc{} || end != text.end()) {
    throw std::invalid_argument("NTTMUL_TEST_SEED is not a decimal number: " + std::string(text));
  }
  return value;
}

}  // namespace

std::uint64_t seed() {
  static const std::uint64_t value = read_seed();
  return value;
}

Rng& rng() {
  static Rng source(seed());
  return source;
}

std::size_t uniform(std::size_t low, std::size_t high, Rng& source) {
  return std::uniform_int_distribution<std::size_t>(low, high)(source);
}

std::size_t log_uniform(std::size_t low, std::size_t high, Rng& source) {
  std::uniform_real_distribution<double> logarithm(std::log(low), std::log(high + 1));
  return std::clamp(static_cast<std::size_t>(std::exp(logarithm(source))), low, high);
}

bool light() {
  const char* const variable = std::getenv("NTTMUL_TEST_LIGHT");
  return variable != nullptr && std::string_view(variable) == "1";
}

}  // namespace nttmul::test
