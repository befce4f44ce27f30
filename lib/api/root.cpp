// Square roots, in C++ and C.
#include "arithmetic/root.hpp"

#include <nttmul/arithmetic.hpp>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "arithmetic/crossover.hpp"
#include "multiply/mpz_result.hpp"

namespace nttmul {
namespace {

using namespace detail;

/// The short cut to GMP, for a plainly valid radicand that it needs no heap for, if the results
/// have room. Otherwise false, with nothing done.
__attribute__((always_inline)) inline bool try_small(mpz_ptr s, mpz_ptr r, mpz_srcptr a) {
  if (s == nullptr || a == nullptr || s == r || s == a || a->_mp_size <= 0) return false;
  const auto size = static_cast<std::size_t>(a->_mp_size);
  const std::size_t n = (size + 1) / 2;
  if (n > always_gmp_limbs &&
      (gmp_root_limbs(n) != 0 || root_beats_gmp(n, r != nullptr, known_crossovers()))) {
    return false;
  }
  if (!has_room(s, n) || (r != nullptr && !has_room(r, size))) return false;
  const mp_size_t rn =
      mpn_sqrtrem(s->_mp_d, r != nullptr ? r->_mp_d : nullptr, a->_mp_d, a->_mp_size);
  s->_mp_size = static_cast<int>(n);
  if (r != nullptr) r->_mp_size = static_cast<int>(rn);
  return true;
}

void root_of_integer(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const Options* options) {
  check_pointer(s, "the root");
  check_pointer(a, "the radicand");
  if (s == r) throw Error(NTTMUL_ERROR_OVERLAP, "the root and the remainder are the same integer");
  if (mpz_sgn(a) < 0) throw Error(NTTMUL_ERROR_DOMAIN, "square root of a negative number");
  Context context{active_backend(), options};
  const std::size_t n = ceil_div(mpz_size(a), 2);
  const Crossovers& crossovers = context.backend.crossovers;
  if (!root_beats_gmp(n, r != nullptr, crossovers) && gmp_may_serve(context, gmp_root_limbs(n))) {
    reserve(s, n);
    if (r != nullptr) reserve(r, mpz_size(a));
    return call_gmp(gmp_root_limbs(n),
                    [&] { r != nullptr ? mpz_sqrtrem(s, r, a) : mpz_sqrt(s, a); });
  }

  mpz_class unwanted;
  MpzResult root(s, n, has_callbacks(options));
  MpzResult remainder(r != nullptr ? r : unwanted.get_mpz_t(), r != nullptr && n != 0 ? n + 1 : 0,
                      has_callbacks(options));
  Computation computation(context, root_needs(n, crossovers));
  if (n != 0) square_root(root.limbs(), remainder.limbs(), limbs_of(a), computation);
  computation.finish();
  root.commit(false);
  remainder.commit(false);
}

}  // namespace

void sqrtrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const Options& options) {
  if (has_callbacks(&options) || !try_small(s, r, a)) root_of_integer(s, r, a, &options);
}

SquareRoot sqrtrem(const mpz_class& a, const Options& options) {
  SquareRoot result;
  sqrtrem(result.root.get_mpz_t(), result.remainder.get_mpz_t(), a.get_mpz_t(), options);
  return result;
}

mpz_class sqrt(const mpz_class& a, const Options& options) {
  mpz_class s;
  sqrtrem(s.get_mpz_t(), nullptr, a.get_mpz_t(), options);
  return s;
}

}  // namespace nttmul

int nttmul_mpz_sqrtrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const nttmul_options* options) {
  using namespace nttmul;
  if (options == nullptr && try_small(s, r, a)) return NTTMUL_OK;
  return status_with<root_of_integer>(options, s, r, a);
}
