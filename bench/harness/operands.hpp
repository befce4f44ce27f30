// Sizes, operands, and a check that is cheaper than GMP's product.
#pragma once

#include <gmp.h>

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace nttmul::bench {

using Limbs = std::vector<mp_limb_t>;

/// `count` sizes from low to high, one at a fixed but irregular place in each equal step of the
/// logarithm, so that none is special to a transform.
std::vector<std::size_t> irregular_sizes(std::size_t low, std::size_t high, int count = 24);

Limbs random_limbs(std::size_t n);

/// Throws std::runtime_error, naming `who`, unless `right`.
void require_right(bool right, const std::string& who);

/// Requires r = a * b modulo four random 62-bit primes.
void require_residues(std::span<const mp_limb_t> r, std::span<const mp_limb_t> a,
                      std::span<const mp_limb_t> b, const std::string& who = "nttmul");

}  // namespace nttmul::bench
