#include "arithmetic/gcd.hpp"

#include "arithmetic/matrix.hpp"
#include "integer/crossover.hpp"

namespace nttmul::detail::integer {
namespace {

/// Two numbers that are not zero. Their low zero limbs would cost Euclid's algorithm as much as any
/// others, and change only the power of two in their gcd.
class CommonDivisor {
 public:
  CommonDivisor(mpz_srcptr a, mpz_srcptr b)
      : a_(without_zeros(a)),
        b_(without_zeros(b)),
        twos_(std::min(low_zero_bits(limbs_of(a)), low_zero_bits(limbs_of(b)))) {}

  /// Of the gcd without its low zero limbs, at most.
  [[nodiscard]] std::size_t limbs() const { return std::min(a_.size(), b_.size()) + 1; }

  /// What `find` leaves in its frame.
  [[nodiscard]] std::size_t held_limbs() const { return limbs() + 2 * pair_room(limbs()); }

  [[nodiscard]] std::size_t zero_limbs() const { return twos_ / 64; }

  [[nodiscard]] Needs needs(const Crossovers& crossovers) const {
    return Needs{limbs()}.around(gcd_needs(a_.size(), b_.size(), crossovers));
  }

  /// The gcd without its low zero limbs, in the frame or in an operand.
  ConstLimbs find(Computation::Frame& frame, Computation& computation) const {
    const ConstLimbs g = detail::gcd(a_, b_, frame, computation);
    // Neither operand ends in a zero limb, and so nor does g.
    const int shift = static_cast<int>(twos_ % 64) - std::countr_zero(g[0]);
    if (shift == 0 && (same(g, a_) || same(g, b_))) return g;
    const Limbs room = frame.take(g.size() + 1);
    assign(room, g);
    if (shift > 0) mpn_lshift(room.data(), room.data(), std::ssize(room), shift);
    if (shift < 0) mpn_rshift(room.data(), room.data(), std::ssize(room), -shift);
    return trimmed(room);
  }

 private:
  static ConstLimbs without_zeros(mpz_srcptr x) {
    return limbs_of(x).subspan(low_zero_limbs(limbs_of(x)));
  }

  ConstLimbs a_;
  ConstLimbs b_;
  std::size_t twos_;
};

/// Whether GMP takes the call.
bool goes_to_gmp(mpz_srcptr a, mpz_srcptr b, Context& context, const Request& request) {
  return !gcd_beats_gmp(mpz_size(a), mpz_size(b), context.backend.crossovers) &&
         request.gmp_may_serve(context, gmp_gcd_limbs(mpz_size(a), mpz_size(b)));
}

template <class Call>
void call_gmp_on(mpz_srcptr a, mpz_srcptr b, const Call& call) {
  call_gmp(gmp_gcd_limbs(mpz_size(a), mpz_size(b)), call);
}

}  // namespace

void gcd(mpz_ptr g, mpz_srcptr a, mpz_srcptr b, const Request& request) {
  if (mpz_size(a) < mpz_size(b)) std::swap(a, b);
  if (mpz_sgn(b) == 0 || mpz_cmpabs(a, b) == 0) return set_result(g, limbs_of(a), false, request);
  if (mpz_size(b) == 1) {
    const Word word = mpn_gcd_1(a->_mp_d, std::ssize(limbs_of(a)), b->_mp_d[0]);
    return set_result(g, word, false, request);
  }
  Context context = request.context();
  const Crossovers& crossovers = context.backend.crossovers;
  const CommonDivisor common(a, b);
  if (goes_to_gmp(a, b, context, request)) {
    reserve(g, mpz_size(b));
    return call_gmp_on(a, b, [&] { mpz_gcd(g, a, b); });
  }

  Computation computation(context, common.needs(crossovers));
  Computation::Frame frame(computation);
  const ConstLimbs high = common.find(frame, computation);
  MpzResult result(g, common.zero_limbs() + high.size(), false, request.storage);
  computation.finish();
  move_limbs(result.limbs().subspan(common.zero_limbs()), high);
  std::ranges::fill(result.limbs().first(common.zero_limbs()), 0);
  result.commit(false);
}

std::size_t gcd_limit(std::size_t an, std::size_t bn) {
  return Computation::least_limit(
      Needs{std::min(an, bn) + 1}.around(any_gcd_needs(an, bn, active_backend().crossovers)));
}

void extended_gcd(mpz_ptr g, mpz_ptr s, mpz_ptr t, mpz_srcptr a, mpz_srcptr b,
                  const Request& request) {
  check_apart(g, s, "the gcd and a cofactor");
  check_apart(g, t, "the gcd and a cofactor");
  check_apart(s, t, "the two cofactors");
  if (s == t) return g != nullptr ? gcd(g, a, b, request) : request.report_done();
  const auto deliver = [&](const Bezout& found, const auto& finish) {
    MpzResult divisor(g, found.g.size(), false, request.storage);
    MpzResult first(s, found.s.size(), false, request.storage);
    MpzResult second(t, found.t.size(), false, request.storage);
    finish();
    const bool negative_s = found.negative != is_negative(a);
    const bool negative_t = found.negative == is_negative(b);
    divisor.commit(found.g, false);  // first, as it may lie in an operand
    first.commit(found.s, negative_s);
    second.commit(found.t, negative_t);
  };
  if (const bool zero_b = mpz_sgn(b) == 0; zero_b || mpz_sgn(a) == 0) {
    constexpr Word one = 1;
    const ConstLimbs other = limbs_of(zero_b ? a : b);
    const ConstLimbs unit(&one, other.empty() ? 0 : 1);
    return deliver(zero_b ? Bezout{other, unit, {}, false} : Bezout{other, {}, unit, true},
                   [&] { request.report_done(); });
  }

  Context context = request.context();
  const Crossovers& crossovers = context.backend.crossovers;
  const std::size_t an = mpz_size(a);
  const std::size_t bn = mpz_size(b);
  if (goes_to_gmp(a, b, context, request)) {
    // Not every release of GMP allows these to be null.
    std::optional<mpz_class> unwanted_g;
    std::optional<mpz_class> unwanted_s;
    if (g == nullptr) g = unwanted_g.emplace().get_mpz_t();
    if (s == nullptr) s = unwanted_s.emplace().get_mpz_t();
    reserve(g, std::min(an, bn));
    reserve(s, bn + 2);
    reserve(t, an + 2);
    return call_gmp_on(a, b, [&] { mpz_gcdext(g, s, t, a, b); });
  }
  Computation computation(context, extended_gcd_needs(an, bn, t != nullptr, crossovers));
  Computation::Frame frame(computation);
  deliver(detail::extended_gcd(limbs_of(a), limbs_of(b), t != nullptr, frame, computation),
          [&] { computation.finish(); });
}

bool invert(mpz_ptr r, mpz_srcptr a, mpz_srcptr m, const Request& request) {
  const ConstLimbs modulus = limbs_of(m);
  check_modulus(m);
  if (is_one(modulus)) {
    set_result(r, 0, false, request);
    return true;
  }
  if (mpz_sgn(a) == 0 || (mpz_even_p(a) && mpz_even_p(m))) return false;
  Context context = request.context();
  const Crossovers& crossovers = context.backend.crossovers;
  const std::size_t an = mpz_size(a);
  const std::size_t mn = modulus.size();
  if (goes_to_gmp(a, m, context, request)) {
    reserve(r, mn + 1);
    bool exists = false;
    call_gmp_on(a, m, [&] { exists = mpz_invert(r, a, m) != 0; });
    return exists;
  }

  Computation computation(context, Needs{mn}.around(inverse_needs(an, mn, crossovers)));
  Computation::Frame frame(computation);
  const Limbs inverse = frame.take(mn);
  if (!modular_inverse(inverse, limbs_of(a), is_negative(a), modulus, computation)) return false;
  MpzResult result(r, mn, false, request.storage);
  computation.finish();
  result.commit(inverse, false);
  return true;
}

void lcm(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const Request& request) {
  if (mpz_size(a) < mpz_size(b)) std::swap(a, b);
  if (mpz_sgn(b) == 0) return set_result(r, 0, false, request);
  if (mpz_cmpabs(a, b) == 0) return set_result(r, limbs_of(a), false, request);
  Context context = request.context();
  const Crossovers& crossovers = context.backend.crossovers;
  const std::size_t an = mpz_size(a);
  const std::size_t bn = mpz_size(b);
  const CommonDivisor common(a, b);
  if (goes_to_gmp(a, b, context, request)) {
    reserve(r, an + bn);
    return call_gmp_on(a, b, [&] { mpz_lcm(r, a, b); });
  }

  // The shorter operand is the one that is divided.
  const ConstLimbs dividend = limbs_of(b).subspan(common.zero_limbs());
  const Needs rest = any_division_needs(bn, crossovers).then({0, an + bn, an + bn});
  Computation computation(
      context, common.needs(crossovers).then(Needs{common.held_limbs() + bn}.around(rest)));
  Computation::Frame frame(computation);
  const ConstLimbs divisor = common.find(frame, computation);
  if (same(divisor, dividend)) {
    MpzResult result(r, an, false, request.storage);
    computation.finish();
    return result.commit(limbs_of(a), false);
  }
  const Limbs quotient = frame.take(dividend.size() - divisor.size() + 1);
  detail::divide(quotient, {}, dividend, divisor, computation);
  const ConstLimbs factor = trimmed(quotient);
  MpzResult result(r, an + factor.size(), request, {limbs_of(a)});
  computation.multiply(result.limbs(), limbs_of(a), factor);
  computation.finish();
  result.commit(false);
}

}  // namespace nttmul::detail::integer
