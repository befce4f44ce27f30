#include <algorithm>

#include "arithmetic/crossover.hpp"
#include "arithmetic/division.hpp"
#include "gmp/operations.hpp"
#include "gmp/results.hpp"
#include "gmp/takeover.hpp"
#include "runtime/heap.hpp"

namespace nttmul::detail::take {
namespace {

/// The sizes of a division. The divisor's low zero limbs take no part in it, and as many of the
/// dividend's pass into the remainder.
struct Sizes {
  std::size_t nn;
  std::size_t dn;
  std::size_t zeros;

  Sizes(std::size_t dividend, ConstLimbs d)
      : nn(dividend),
        dn(d.size()),
        zeros(std::ranges::find_if(d, [](Word limb) { return limb != 0; }) - d.begin()) {}

  [[nodiscard]] std::size_t qn() const { return nn - dn + 1; }
  [[nodiscard]] std::size_t shorter() const { return std::min(qn(), dn - zeros); }

  /// An exact quotient is that of the top limbs alone, if the divisor keeps more than it has.
  void ignore_low_limbs() {
    if (nn >= dn && dn > qn() + 1) zeros = std::max(zeros, dn - qn() - 1);
  }

  /// Where GMP has a method that is so many times faster than its usual one, the crossover is
  /// later.
  [[nodiscard]] bool gains(bool wants_remainder, std::size_t handicap = 1) const {
    const Backend* const backend = backend_within(Scope::documented);
    return backend != nullptr && nn >= dn &&
           division_beats_gmp(qn() / handicap, (dn - zeros) / handicap, wants_remainder,
                              backend->crossovers);
  }
};

/// A quotient and a remainder in temporaries, so that they may go wherever an operand lies.
class StagedDivision {
 public:
  struct Wanted {
    bool quotient = true;
    bool remainder = true;
    bool dividend = false;  ///< room for the caller to make one
  };

  StagedDivision(const Sizes& sizes, Wanted wanted)
      : zeros_(sizes.zeros),
        computation_({active_backend()},
                     Needs{(wanted.quotient ? sizes.qn() : 0) + (wanted.remainder ? sizes.dn : 0) +
                           (wanted.dividend ? sizes.nn : 0)}
                         .around(division_needs(sizes.nn - zeros_, sizes.dn - zeros_,
                                                active_backend().crossovers))),
        frame_(computation_),
        quotient_(frame_.take(wanted.quotient ? sizes.qn() : 0)),
        remainder_(frame_.take(wanted.remainder ? sizes.dn : 0)),
        dividend_(frame_.take(wanted.dividend ? sizes.nn : 0)) {}

  [[nodiscard]] Limbs quotient() const { return quotient_; }
  [[nodiscard]] Limbs remainder() const { return remainder_; }
  [[nodiscard]] Limbs dividend() const { return dividend_; }

  void run(ConstLimbs n, ConstLimbs d) {
    const std::size_t passed = std::min(zeros_, remainder_.size());
    move_limbs(remainder_, n.first(passed));
    divide(quotient_, remainder_.subspan(passed), n.subspan(zeros_), d.subspan(zeros_),
           computation_);
  }

 private:
  std::size_t zeros_;
  Computation computation_;
  Computation::Frame frame_;
  Limbs quotient_;
  Limbs remainder_;
  Limbs dividend_;
};

void deliver(mp_ptr r, ConstLimbs x) {
  prefault(r, x.size_bytes());
  move_limbs({r, x.size()}, x);
}

}  // namespace

bool division(Rounding rounding, mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  Sizes sizes(mpz_size(n), limbs_of(d));
  if (rounding == Rounding::exact) sizes.ignore_low_limbs();
  if (!sizes.gains(r != nullptr, rounding == Rounding::exact ? exact_division_handicap : 1) ||
      q == r)
    return false;
  const bool negative_dividend = mpz_sgn(n) < 0;
  const bool negative_quotient = negative_dividend != (mpz_sgn(d) < 0);
  bool away = rounds_away_from_zero(rounding, negative_dividend, negative_quotient);
  bool outgrows = false;  // rounding gives the quotient another limb

  const bool done = attempt(sizes.shorter(), [&] {
    for (const auto& [result, limbs] : {std::pair(q, sizes.qn()), {r, sizes.dn}}) {
      if (result == nullptr) continue;
      if (result != n && result != d) result->_mp_size = 0;
      reserve(result, limbs);
    }
    // Rounded away from zero, n / d is (n - 1) / d + 1, which needs no remainder.
    const bool lowers = away && r == nullptr;
    StagedDivision staged(sizes, {q != nullptr, r != nullptr, lowers});
    const ConstLimbs divisor = limbs_of(d);
    if (lowers) mpn_sub_1(staged.dividend().data(), n->_mp_d, std::ssize(staged.dividend()), 1);
    staged.run(lowers ? staged.dividend() : limbs_of(n), divisor);
    if (r != nullptr) {
      const Limbs rest = staged.remainder();
      away = away && !trimmed(rest).empty();
      if (away) mpn_sub_n(rest.data(), divisor.data(), rest.data(), std::ssize(rest));
      store(r, rest, negative_dividend != away);
    }
    if (q == nullptr) return;
    outgrows = away && add(staged.quotient(), 1) != 0;
    if (outgrows) subtract(staged.quotient(), 1);
    store(q, staged.quotient(), negative_quotient);
  });
  if (outgrows) (negative_quotient ? mpz_sub_ui : mpz_add_ui)(q, q, 1);
  return done;
}

bool limb_division(mp_ptr q, mp_ptr r, mp_size_t fraction_limbs, mp_srcptr n, mp_size_t nn,
                   mp_srcptr d, mp_size_t dn) {
  const ConstLimbs divisor(d, dn);
  const Sizes sizes(nn, divisor);
  return sizes.gains(true) && fraction_limbs == 0 && divisor.back() != 0 &&
         attempt(sizes.shorter(), [&] {
           StagedDivision staged(sizes, {});
           staged.run({n, sizes.nn}, divisor);
           deliver(q, staged.quotient());
           deliver(r, staged.remainder());
         });
}

std::optional<mp_limb_t> limb_division_in_place(mp_ptr q, mp_size_t fraction_limbs, mp_ptr n,
                                                mp_size_t nn, mp_srcptr d, mp_size_t dn) {
  const ConstLimbs divisor(d, dn);
  const Sizes sizes(nn + fraction_limbs, divisor);
  std::optional<mp_limb_t> top;
  if (!sizes.gains(true) || divisor.back() == 0) return top;
  attempt(sizes.shorter(), [&] {
    StagedDivision staged(sizes, {.dividend = fraction_limbs != 0});
    ConstLimbs dividend(n, nn);
    if (fraction_limbs != 0) {
      std::ranges::copy(dividend, std::fill_n(staged.dividend().begin(), fraction_limbs, 0));
      dividend = staged.dividend();
    }
    staged.run(dividend, divisor);
    deliver(n, staged.remainder());
    deliver(q, staged.quotient().first(sizes.qn() - 1));
    top = staged.quotient().back();
  });
  return top;
}

}  // namespace nttmul::detail::take
