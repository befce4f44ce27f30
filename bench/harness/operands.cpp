#include "harness/operands.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>
#include <stdexcept>

namespace nttmul::bench {

std::vector<std::size_t> irregular_sizes(std::size_t low, std::size_t high, int count) {
  const double span = static_cast<double>(high) / static_cast<double>(low);
  std::vector<std::size_t> sizes;
  for (int step = 0; step < count; ++step) {
    const double place = step + std::fmod((step + 1) * std::numbers::phi, 1.0);
    sizes.push_back(std::llround(static_cast<double>(low) * std::pow(span, place / count)));
  }
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes;
}

Limbs random_limbs(std::size_t n) {
  static std::mt19937_64 source;
  Limbs limbs(n);
  std::generate(limbs.begin(), limbs.end(), std::ref(source));
  return limbs;
}

void require_right(bool right, const std::string& who) {
  if (!right) throw std::runtime_error("wrong result from " + who);
}

void require_residues(std::span<const mp_limb_t> r, std::span<const mp_limb_t> a,
                      std::span<const mp_limb_t> b, const std::string& who) {
  for (const mp_limb_t start : random_limbs(4)) {
    mpz_class prime = start >> 3 | mp_limb_t{1} << 61;
    mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
    const auto residue = [&](std::span<const mp_limb_t> x) {
      return mpz_class(mpn_mod_1(x.data(), std::ssize(x), prime.get_ui()));
    };
    require_right(residue(a) * residue(b) % prime == residue(r), who);
  }
}

}  // namespace nttmul::bench
