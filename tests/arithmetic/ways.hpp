// The ways in which the tests take an algorithm, far below its crossovers.
#pragma once

#include <string>
#include <vector>

#include "arithmetic/computation.hpp"
#include "support/routes.hpp"

namespace nttmul::test {

using detail::Computation;
using detail::Needs;

/// On every back end, with no operand left to GMP: once with each product a transform, and once
/// with the products that a user's call would take.
inline std::vector<Context> eager_routes(const Options* options = nullptr) {
  static const std::vector<Backend> backends = [] {
    std::vector<Backend> all = supported_backends();
    for (Backend& backend : all) backend.crossovers = {};
    return all;
  }();
  std::vector<Context> routes;
  for (const Backend& backend : backends) {
    for (const bool forced : {true, false}) routes.push_back({backend, options, forced});
  }
  return routes;
}

/// One of those, with one to three threads.
inline Context any_route() {
  static const std::vector<Options> options = {{.threads = 1}, {.threads = 2}, {.threads = 3}};
  const std::vector<Context> routes = eager_routes(&options[uniform(0, options.size() - 1)]);
  return routes[uniform(0, routes.size() - 1)];
}

/// Of exactly n limbs, the last of which is often 1 or all ones.
inline mpz_class any_number(std::size_t n) {
  Limbs limbs = any_limbs(n);
  if (uniform(0, 3) == 0) limbs.back() >>= uniform(0, 63);
  if (uniform(0, 7) == 0) std::fill(limbs.begin(), limbs.end() - 1, 0);
  if (limbs.back() == 0 || uniform(0, 7) == 0) limbs.back() = 1;
  return to_mpz(limbs);
}

/// The limbs of x, which it may pad with zeros, in a block of their own for the sanitizers.
inline Limbs limbs_of(const mpz_class& x, std::size_t size = 0) {
  const mp_limb_t* const first = mpz_limbs_read(x.get_mpz_t());
  Limbs limbs(first, first + mpz_size(x.get_mpz_t()));
  limbs.resize(std::max(size, limbs.size()));
  return limbs;
}

inline mpz_class limb_power(std::size_t n) { return mpz_class(1) << 64 * n; }

}  // namespace nttmul::test
