#include <algorithm>
#include <climits>

#include "gmp/operations.hpp"
#include "gmp/takeover.hpp"
#include "integer/crossover.hpp"
#include "runtime/heap.hpp"

namespace nttmul::detail::take {
namespace {

/// Runs `work` if the division gains, for a dividend of nn limbs.
template <class Work>
bool attempt_division(Rounding rounding, bool wants_remainder, std::size_t nn, ConstLimbs d,
                      const Work& work) {
  const Backend* const backend = backend_within(Scope::documented);
  if (backend == nullptr || d.empty() || d.back() == 0 || nn < d.size()) return false;
  const integer::DivisionSizes sizes(rounding, nn, d);
  return sizes.beats_gmp(wants_remainder, backend->crossovers) &&
         attempt(std::min(sizes.qn(), sizes.dn - sizes.skipped), work);
}

/// The results fill their limbs, which may be those of an operand.
void divide_into(Limbs q, Limbs r, ConstLimbs n, ConstLimbs d) {
  const auto integer_in = [](Limbs x) {
    prefault(x.data(), x.size_bytes());
    return __mpz_struct{static_cast<int>(x.size()), 0, x.data()};
  };
  __mpz_struct quotient = integer_in(q);
  __mpz_struct remainder = integer_in(r);
  integer::divide(Rounding::to_zero, &quotient, &remainder, View(n), View(d), in_place());
  std::ranges::fill(q.subspan(mpz_size(&quotient)), 0);
  std::ranges::fill(r.subspan(mpz_size(&remainder)), 0);
}

}  // namespace

bool division(Rounding rounding, mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  return attempt_division(rounding, r != nullptr, mpz_size(n), limbs_of(d),
                          [=] { integer::divide(rounding, q, r, n, d, in_place()); });
}

bool limb_division(mp_ptr q, mp_ptr r, mp_size_t fraction_limbs, mp_srcptr n, mp_size_t nn,
                   mp_srcptr d, mp_size_t dn) {
  const ConstLimbs divisor(d, dn);
  return fraction_limbs == 0 && nn <= INT_MAX &&
         attempt_division(Rounding::to_zero, true, nn, divisor, [=] {
           divide_into(Limbs(q, nn - dn + 1), Limbs(r, dn), ConstLimbs(n, nn), divisor);
         });
}

std::optional<mp_limb_t> limb_division_in_place(mp_ptr q, mp_size_t fraction_limbs, mp_ptr n,
                                                mp_size_t nn, mp_srcptr d, mp_size_t dn) {
  const ConstLimbs divisor(d, dn);
  const std::size_t size = nn + fraction_limbs;
  std::optional<mp_limb_t> top;
  if (size > INT_MAX) return top;
  attempt_division(Rounding::to_zero, true, size, divisor, [&] {
    const std::size_t qn = size - dn + 1;
    HeapWords room(qn + (fraction_limbs != 0 ? size : 0));
    const Limbs quotient = room.take(qn);
    ConstLimbs dividend(n, nn);
    if (fraction_limbs != 0) {
      const Limbs padded = room.take(size);
      std::ranges::copy(dividend, std::fill_n(padded.begin(), fraction_limbs, 0));
      dividend = padded;
    }
    divide_into(quotient, Limbs(n, dn), dividend, divisor);
    std::copy_n(quotient.begin(), qn - 1, q);
    top = quotient.back();
  });
  return top;
}

}  // namespace nttmul::detail::take
