// The plain and cyclic products of the C++ interface.
#include <nttmul/nttmul.hpp>

#include "api/checks.hpp"
#include "integer/short_cuts.hpp"
#include "multiply/cyclic.hpp"
#include "multiply/product.hpp"

namespace nttmul {
namespace {

using detail::ConstLimbs;
using detail::Context;
using detail::Limbs;

__attribute__((noinline)) void multiply_limbs(Limbs r, ConstLimbs a, ConstLimbs b,
                                              const Options* options) {
  detail::check_spans(r, a.size() + b.size(), a, b);
  detail::with_context(options, [&](const Context& context) { multiply(r, a, b, context); });
}

__attribute__((noinline)) void multiply_checked(mpz_ptr r, mpz_srcptr a, mpz_srcptr b,
                                                const Options* options) {
  detail::check_pointer(r, "the result");
  detail::check_operands(a, b);
  // A new integer needs only its limbs for the short cut.
  if (r->_mp_alloc == 0 && detail::needs_no_plan(mpz_size(a), mpz_size(b)) && mpz_sgn(r) == 0 &&
      !detail::has_callbacks(options)) {
    detail::give_limbs(r, mpz_size(a) + mpz_size(b));
    if (detail::short_cut::try_product(r, a, b)) return;
  }
  detail::integer::multiply(r, a, b, options);
}

}  // namespace

void fft_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  if (!detail::short_cut::try_product(r, a, b)) multiply_checked(r, a, b, nullptr);
}

void fft_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const Options& options) {
  if (detail::has_callbacks(&options) || !detail::short_cut::try_product(r, a, b)) {
    multiply_checked(r, a, b, &options);
  }
}

mpz_class fft_mul(const mpz_class& a, const mpz_class& b) {
  return detail::value_of(
      [&](mpz_ptr r) { multiply_checked(r, a.get_mpz_t(), b.get_mpz_t(), nullptr); });
}

mpz_class fft_mul(const mpz_class& a, const mpz_class& b, const Options& options) {
  return detail::value_of(
      [&](mpz_ptr r) { multiply_checked(r, a.get_mpz_t(), b.get_mpz_t(), &options); });
}

void fft_mul(Limbs r, ConstLimbs a, ConstLimbs b) {
  if (r.size() != a.size() + b.size() ||
      !detail::short_cut::try_product(r.data(), a.data(), a.size(), b.data(), b.size())) {
    multiply_limbs(r, a, b, nullptr);
  }
}

void fft_mul(Limbs r, ConstLimbs a, ConstLimbs b, const Options& options) {
  multiply_limbs(r, a, b, &options);
}

void cyclic_mul(Limbs r, ConstLimbs a, ConstLimbs b, const Options& options) {
  if (r.empty()) throw Error(NTTMUL_ERROR_ARGUMENT, "a cyclic product needs at least one limb");
  detail::check_sizes(r.size(), 0);
  detail::check_spans(r, r.size(), a, b);
  detail::with_context(&options,
                       [&](const Context& context) { multiply_cyclic(r, a, b, context); });
}

std::size_t next_cyclic_size(std::size_t n) {
  detail::check_sizes(n, 0);
  const std::size_t next =
      detail::next_cyclic_size(std::max<std::size_t>(n, 1), detail::active_backend().tuning);
  return std::min(next, max_limbs);
}

std::size_t scratch_bytes(std::size_t a_limbs, std::size_t b_limbs, const Options& options) {
  detail::check_sizes(a_limbs, b_limbs);
  const Context context{detail::active_backend(), &options};
  if (a_limbs == 0 || b_limbs == 0) return 0;
  std::size_t bytes = plan_for(a_limbs, b_limbs, false, context).total_bytes;
  context.require(bytes);
  if (a_limbs == b_limbs)
    bytes = std::max(bytes, plan_for(a_limbs, b_limbs, true, context).total_bytes);
  return bytes;
}

}  // namespace nttmul
