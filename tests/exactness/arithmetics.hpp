// The real lane types over the symbolic instruction sets, and how each holds a number.
#pragma once

#include "backend/double_lanes.hpp"
#include "backend/ifma_lanes.hpp"
#include "backend/montgomery_lanes.hpp"
#include "exactness/symbolic_isa.hpp"

namespace nttmul::test {

struct Ifma {
  using Lanes = detail::IfmaLanes<SymbolicIfma>;
  static constexpr bool can_be_narrow = false;
  static mpz_class radix() { return mpz_class(1) << 52; }

  /// Products of unknowns that start from zero have the tightest bounds in unsigned arithmetic.
  static Expr any(const mpz_class& low, const mpz_class& high) {
    return any_integer(0, high - low) + low;
  }
  static Words holding(const Expr& x) { return Words(x + any_integer(-4096, 4096) * radix()); }
  static Expr held(const Words& x, const Expr& bias = {}) {
    return centred(x.congruent() - bias, radix());
  }

  /// The factor or twiddle that `make` makes of w. The lanes compute Shoup's quotient in a form
  /// that hides its error, so this writes it out; LaneProofs::shoup_quotients proves them equal.
  static Lanes::Factor constant(const auto& make, const Words& w, Word p) {
    const Lanes::Factor zero = make(Words());
    const Span added = span_of(zero.companion.value());
    const mpq_class most_dropped(p - 1, p);
    return {zero.value + w, holding(integer_near(w.value() * radix() / mpz_class(p),
                                                 added.low - most_dropped, added.high))};
  }
};

template <class L>
struct Directly {
  using Lanes = L;
  using Vec = typename L::Vec;
  static constexpr bool can_be_narrow = true;

  static Expr any(const mpz_class& low, const mpz_class& high) { return any_integer(low, high); }
  static Vec holding(const Expr& x) { return Vec(x); }
  static Expr held(const Vec& x, const Expr& bias = {}) { return x.value - bias; }
  static auto constant(const auto& make, const Vec& w, Word /*p*/) { return make(w); }
};

using Doubles = Directly<detail::DoubleLanes<SymbolicFma>>;
using Montgomery = Directly<detail::MontgomeryLanes<SymbolicScalars>>;

}  // namespace nttmul::test
