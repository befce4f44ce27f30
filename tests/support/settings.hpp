// What the environment tells the tests: the seed, and how much work to do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

namespace nttmul::test {

using Rng = std::mt19937_64;

/// NTTMUL_TEST_SEED, or else a fresh number. Every test executable prints it first.
std::uint64_t seed();

/// Restarted from seed() before each test case, so that a case repeats when it runs alone.
/// Not for two threads at once.
Rng& rng();

/// Uniform in [low, high].
std::size_t uniform(std::size_t low, std::size_t high, Rng& source = rng());

/// In [low, high], with a uniform logarithm. Needs low >= 1.
std::size_t log_uniform(std::size_t low, std::size_t high, Rng& source = rng());

/// Whether NTTMUL_TEST_LIGHT=1 asks for less work, as CI does under sanitizers and emulation.
bool light();

/// A size or a count of rounds: `full`, or `reduced` in a light run.
inline std::size_t scaled(std::size_t full, std::size_t reduced) {
  return light() ? reduced : full;
}

}  // namespace nttmul::test
