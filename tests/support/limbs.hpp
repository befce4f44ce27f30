// Operands for the tests, and GMP's answers.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "support/settings.hpp"

namespace nttmul::test {

using Limbs = std::vector<mp_limb_t>;

Limbs random_limbs(std::size_t n, Rng& source = rng());

/// Alternating runs of ones and zeros, of every scale of length, which make carries travel far.
Limbs run_limbs(std::size_t n, Rng& source = rng());

/// 2^(64n) - 1, which makes every coefficient of a product as large as it can be.
Limbs ones_limbs(std::size_t n);

/// One of the three kinds above, at random.
Limbs any_limbs(std::size_t n, Rng& source = rng());

/// For long arrays: the cases are compiled without optimisation, and these are not.
void fill_limbs(std::span<mp_limb_t> limbs, mp_limb_t value);
std::size_t common_prefix(std::span<const mp_limb_t> a, std::span<const mp_limb_t> b);
Limbs repeated_limbs(std::size_t n, mp_limb_t value);

mpz_class to_mpz(std::span<const mp_limb_t> limbs);

/// The a.size() + b.size() limbs of a * b. Either may be longer, or empty.
Limbs gmp_product(std::span<const mp_limb_t> a, std::span<const mp_limb_t> b);

/// The n limbs of a * b mod 2^(64n) - 1, fully reduced.
Limbs gmp_cyclic_product(std::size_t n, std::span<const mp_limb_t> a, std::span<const mp_limb_t> b);

/// The product of two polynomials, where the modulus 0 is 2^64.
Limbs gmp_convolution(const Limbs& a, const Limbs& b, std::uint64_t modulus);

}  // namespace nttmul::test
