#include <algorithm>

#include "gmp/copies.hpp"
#include "gmp/operations.hpp"
#include "gmp/takeover.hpp"
#include "integer/short_cuts.hpp"
#include "multiply/crossover.hpp"
#include "runtime/heap.hpp"

namespace nttmul::detail::take {
namespace {

inline bool gains(Scope least, ConstLimbs a, ConstLimbs b) {
  return backend_within(least) != nullptr && !a.empty() && !b.empty() &&
         beats_gmp(a.size(), b.size(), same(a, b));
}

void multiply_into(Limbs r, ConstLimbs a, ConstLimbs b) {
  if (r.size_bytes() >= least_prefaulted_bytes) prefault(r.data(), r.size_bytes());
  fft_mul(r, a, b);
}

bool accumulate(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, bool subtracts) {
  return gains(Scope::documented, limbs_of(a), limbs_of(b)) &&
         attempt(std::min(mpz_size(a), mpz_size(b)),
                 [=] { integer::add_product(r, a, b, subtracts); });
}

}  // namespace

std::optional<mp_limb_t> limb_product(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b,
                                      mp_size_t bn) {
  const ConstLimbs x(a, an);
  const ConstLimbs y(b, bn);
  const Limbs product(r, an + bn);
  if (!gains(Scope::limb_products, x, y) || !attempt(bn, [=] { multiply_into(product, x, y); }))
    return {};
  return product.back();
}

bool wrapped_product(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  const ConstLimbs x(a, an);
  const ConstLimbs y(b, bn);
  const Limbs product(r, std::min(n, an + bn));
  return gains(Scope::everything, x, y) && attempt(bn, [=] {
           if (an + bn <= n) return multiply_into(product, x, y);
           prefault(r, product.size_bytes());
           cyclic_mul(product, x, y);
           if (trimmed(product).empty() && !trimmed(x).empty() && !trimmed(y).empty()) {
             std::ranges::fill(product, GMP_NUMB_MAX);
           }
         });
}

// Only GMP's own code gets the library's sizes, which are few. GMP-ECM searches among GMP's for a
// multiple of its coefficients' length.
//
// GMP's callers size their scratch by one call and use it after another, so the answer for an n
// never changes and never falls as n grows: GMP's answers end at a power of two, which it leaves
// as it is. They also need it below 2n (mpn_redc_n), and below n + n/2 (mpn_binvert).
std::optional<mp_size_t> wrapped_size(mp_size_t n, const void* caller) {
  if (backend_within(Scope::everything) == nullptr || !reaches(floors.wrapped, n) ||
      static_cast<std::size_t>(n) > max_limbs || !first_gmp()->contains(caller)) {
    return {};
  }
  return std::min<mp_size_t>(static_cast<mp_size_t>(nttmul::next_cyclic_size(n)), n + n / 3);
}

bool product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  const ConstLimbs x = limbs_of(a);
  const ConstLimbs y = limbs_of(b);
  return gains(Scope::documented, x, y) && attempt(std::min(x.size(), y.size()), [=] {
           if (!short_cut::try_product(r, a, b)) integer::multiply(r, a, b, in_place());
         });
}

bool add_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { return accumulate(r, a, b, false); }
bool subtract_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { return accumulate(r, a, b, true); }

}  // namespace nttmul::detail::take
