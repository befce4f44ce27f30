#include "arithmetic/root.hpp"

#include "arithmetic/kth_root.hpp"
#include "integer/crossover.hpp"

namespace nttmul::detail::integer {
namespace {

/// The root is 1 or -1, or the radicand itself.
void take_trivial_root(mpz_ptr s, mpz_ptr r, mpz_srcptr a, bool is_itself, const Request& request) {
  constexpr Word one = 1;
  const ConstLimbs x = limbs_of(a);
  const ConstLimbs value = is_itself ? x : ConstLimbs(&one, 1);
  const bool negative = is_negative(a);
  MpzResult root(s, value.size(), false, request.storage);
  MpzResult remainder(r, is_itself ? 0 : x.size(), false, request.storage);
  request.report_done();
  if (!remainder.limbs().empty()) {
    move_limbs(remainder.limbs(), x);
    subtract(remainder.limbs(), 1);
  }
  root.commit(value, negative);
  remainder.commit(negative);
}

}  // namespace

void square_root(mpz_ptr s, mpz_ptr r, mpz_srcptr a, const Request& request) {
  check_apart(s, r, "the root and the remainder");
  if (is_negative(a)) throw Error(NTTMUL_ERROR_DOMAIN, "square root of a negative number");
  if (mpz_sgn(a) == 0) return take_trivial_root(s, r, a, true, request);
  Context context = request.context();
  const std::size_t n = ceil_div(mpz_size(a), 2);
  const Crossovers& crossovers = context.backend.crossovers;
  if (!root_beats_gmp(n, r != nullptr, crossovers) &&
      request.gmp_may_serve(context, gmp_root_limbs(n))) {
    reserve(s, n);
    reserve(r, mpz_size(a));
    return call_gmp(gmp_root_limbs(n),
                    [&] { r != nullptr ? mpz_sqrtrem(s, r, a) : mpz_sqrt(s, a); });
  }

  MpzResult root(s, n, request, {});
  MpzResult remainder(r, n + 1, request, {});
  Computation computation(context, root_needs(n, crossovers));
  detail::square_root(root.limbs(), remainder.limbs(), limbs_of(a), computation);
  computation.finish();
  root.commit(false);
  remainder.commit(false);
}

void kth_root(mpz_ptr s, mpz_ptr r, mpz_srcptr a, unsigned long k, const Request& request) {
  check_apart(s, r, "the root and the remainder");
  if (k == 0) throw Error(NTTMUL_ERROR_DOMAIN, "a root of degree 0");
  if (k == 2) return square_root(s, r, a, request);
  const bool negative = is_negative(a);
  if (negative && k % 2 == 0) {
    throw Error(NTTMUL_ERROR_DOMAIN, "a root of even degree of a negative number");
  }
  const std::size_t an = mpz_size(a);
  if (k == 1 || bit_length(limbs_of(a)) <= k) {
    return take_trivial_root(s, r, a, k == 1 || an == 0, request);
  }
  Context context = request.context();
  const Crossovers& crossovers = context.backend.crossovers;
  const std::size_t n = kth_root_limbs(limbs_of(a), k);
  const std::size_t heap_limbs = gmp_kth_root_limbs(an, k);
  if (an < crossovers.kth_root && request.gmp_may_serve(context, heap_limbs)) {
    reserve(s, n);
    reserve(r, an);
    return call_gmp(heap_limbs, [&] {
      r != nullptr ? mpz_rootrem(s, r, a, k) : static_cast<void>(mpz_root(s, a, k));
    });
  }

  MpzResult root(s, n, request, {});
  MpzResult remainder(r, an, request, {});
  Computation computation(context, kth_root_needs(an, k, crossovers));
  detail::kth_root(root.limbs(), remainder.limbs(), limbs_of(a), k, computation);
  computation.finish();
  root.commit(negative);
  remainder.commit(negative);
}

}  // namespace nttmul::detail::integer
