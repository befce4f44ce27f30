#include "support/limbs.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace nttmul::test {

Limbs random_limbs(std::size_t n, Rng& source) {
  Limbs limbs(n);
  std::generate(limbs.begin(), limbs.end(), std::ref(source));
  return limbs;
}

Limbs run_limbs(std::size_t n, Rng& source) {
  Limbs limbs(n);
  const std::size_t bits = 64 * n;
  bool ones = source() % 2 == 0;
  for (std::size_t bit = 0; bit < bits; ones = !ones) {
    const std::size_t end = std::min(bits, bit + log_uniform(1, bits / 2, source));
    for (; ones && bit < end; bit = (bit | 63) + 1) {
      const std::size_t count = std::min(end - bit, std::size_t{64});
      limbs[bit / 64] |= ~mp_limb_t{0} >> (64 - count) << (bit % 64);
    }
    bit = end;
  }
  return limbs;
}

Limbs ones_limbs(std::size_t n) { return Limbs(n, ~mp_limb_t{0}); }

Limbs any_limbs(std::size_t n, Rng& source) {
  const std::size_t kind = uniform(0, 4, source);
  if (kind == 0) return ones_limbs(n);
  return kind <= 2 ? run_limbs(n, source) : random_limbs(n, source);
}

void fill_limbs(std::span<mp_limb_t> limbs, mp_limb_t value) { std::ranges::fill(limbs, value); }

std::size_t common_prefix(std::span<const mp_limb_t> a, std::span<const mp_limb_t> b) {
  return std::ranges::mismatch(a, b).in1 - a.begin();
}

Limbs repeated_limbs(std::size_t n, mp_limb_t value) { return Limbs(n, value); }

mpz_class to_mpz(std::span<const mp_limb_t> limbs) {
  mpz_class value;
  mpz_import(value.get_mpz_t(), limbs.size(), -1, sizeof(mp_limb_t), 0, 0, limbs.data());
  return value;
}

Limbs gmp_product(std::span<const mp_limb_t> a, std::span<const mp_limb_t> b) {
  Limbs r(a.size() + b.size());
  if (a.size() < b.size()) std::swap(a, b);
  if (!b.empty()) mpn_mul(r.data(), a.data(), std::ssize(a), b.data(), std::ssize(b));
  return r;
}

Limbs gmp_cyclic_product(std::size_t n, std::span<const mp_limb_t> a,
                         std::span<const mp_limb_t> b) {
  const mpz_class residue = to_mpz(gmp_product(a, b)) % to_mpz(ones_limbs(n));
  Limbs r(n);
  mpz_export(r.data(), nullptr, -1, sizeof(mp_limb_t), 0, 0, residue.get_mpz_t());
  return r;
}

// By Kronecker substitution: three limbs hold a sum of fewer than 2^64 products of two.
Limbs gmp_convolution(const Limbs& a, const Limbs& b, std::uint64_t modulus) {
  if (a.empty() || b.empty()) return {};
  const auto spread = [](const Limbs& coefficients) {
    Limbs limbs(3 * coefficients.size());
    for (std::size_t i = 0; i < coefficients.size(); ++i) limbs[3 * i] = coefficients[i];
    return limbs;
  };
  const Limbs sums = gmp_product(spread(a), spread(b));
  Limbs r(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < r.size(); ++i) {
    r[i] = modulus == 0 ? sums[3 * i] : mpn_mod_1(&sums[3 * i], 3, modulus);
  }
  return r;
}

}  // namespace nttmul::test
