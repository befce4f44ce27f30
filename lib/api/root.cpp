// Roots, in C++ and C.
#include <nttmul/arithmetic.hpp>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "integer/short_cuts.hpp"

namespace nttmul {
namespace {

using namespace detail;

void take_square_root(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const Options* options) {
  integer::square_root(&target(s, "the root"), r, &target(a, "the radicand"), options);
}

void take_kth_root(mpz_ptr s, mpz_ptr r, mpz_srcptr a, unsigned long k, const Options* options) {
  integer::kth_root(&target(s, "the root"), r, &target(a, "the radicand"), k, options);
}

}  // namespace

void sqrtrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const Options& options) {
  if (has_callbacks(&options) || !short_cut::try_root(s, r, a)) take_square_root(s, r, a, &options);
}

SquareRoot sqrtrem(const mpz_class& a, const Options& options) {
  SquareRoot result;
  sqrtrem(result.root.get_mpz_t(), result.remainder.get_mpz_t(), a.get_mpz_t(), options);
  return result;
}

mpz_class sqrt(const mpz_class& a, const Options& options) {
  return value_of([&](mpz_ptr s) { sqrtrem(s, nullptr, a.get_mpz_t(), options); });
}

void rootrem(IntegerResult s, IntegerResult r, const IntegerOperand& a, unsigned long k,
             const Options& options) {
  take_kth_root(s.get(), r.get(), a.get(), k, &options);
}

KthRoot rootrem(const mpz_class& a, WordOperand k, const Options& options) {
  KthRoot result;
  rootrem(result.root, result.remainder, a, k.get(), options);
  return result;
}

}  // namespace nttmul

int nttmul_mpz_sqrtrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const nttmul_options* options) {
  using namespace nttmul;
  if (options == nullptr && short_cut::try_root(s, r, a)) return NTTMUL_OK;
  return status_with<take_square_root>(options, s, r, a);
}

int nttmul_mpz_rootrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a, unsigned long k,
                       const nttmul_options* options) {
  return nttmul::status_with<nttmul::take_kth_root>(options, s, r, a, k);
}
