// The root grows from its top limbs. With s the root of the top 2k limbs of a, and r their
// remainder, the next limbs are about r / 2s: one product by the reciprocal of s. The new remainder
// is short, so a cyclic square of half the length gives it.
//
// The reciprocal grows along with the root by Newton's method, up to a fraction of its length, and
// that one then serves the remaining blocks. See Brent and Zimmermann, Modern Computer Arithmetic,
// sections 1.5 and 3.5.
#include "arithmetic/root.hpp"

#include "arithmetic/reciprocal.hpp"
#include "runtime/gmp_call.hpp"

namespace nttmul::detail {
namespace {

/// Shorter roots have no room for the guard limbs.
constexpr std::size_t least_limbs = leading_limbs(2) + 1;

bool by_gmp(std::size_t n, const Crossovers& crossovers) {
  return n < std::max(least_limbs, crossovers.square_root);
}

/// The p for which p + 3 limbs, and then blocks of p - 1, reach n.
std::size_t last_precision(std::size_t n) {
  return std::max<std::size_t>(2, ceil_div(n + root_blocks - 4, root_blocks));
}

/// `room` has a.size() + 1 limbs. Returns the remainder there, in one more limb than s has.
Limbs gmp_root(Limbs s, Limbs room, ConstLimbs a) {
  std::size_t size = 0;
  call_gmp(gmp_root_limbs(s.size()),
           [&] { size = mpn_sqrtrem(s.data(), room.data(), a.data(), std::ssize(a)); });
  const Limbs remainder = room.first(s.size() + 1);
  std::ranges::fill(remainder.subspan(size), 0);
  return remainder;
}

class GrowingRoot {
 public:
  GrowingRoot(Limbs s, Limbs room, ConstLimbs a, Computation& computation)
      : s_(s), room_(room), a_(a), computation_(computation) {}

  /// Returns the remainder, if it is wanted.
  ConstLimbs finish(bool wants_remainder) {
    const std::size_t precision = last_precision(s_.size());
    Computation::Frame frame(computation_);
    const Limbs x = frame.take(reciprocal_limbs(precision));
    start(x);
    const Factor inverse(x, precision + 2, Part::limbs(x.size()), Keep::scratch, computation_);
    while (known_ < s_.size()) {
      const std::size_t count = std::min(precision - 1, s_.size() - known_);
      extend(count, inverse, wants_remainder || known_ + count < s_.size());
    }
    return remainder_;
  }

 private:
  [[nodiscard]] Limbs root() const { return s_.last(known_); }
  [[nodiscard]] ConstLimbs radicand() const { return a_.subspan(2 * (s_.size() - known_)); }

  /// Finds the reciprocal x, and as much of the root as it depends on.
  void start(Limbs x) {
    const std::size_t precision = x.size() - 2;
    if (precision <= (computation_.forces_transform() ? 2 : reciprocal_basecase_limbs)) {
      known_ = leading_limbs(precision);
      remainder_ = gmp_root(root(), room_, radicand());
      return reciprocal(x, root(), computation_);
    }
    start(x.last(reciprocal_limbs(half_precision(precision))));
    const Factor rough = rough_reciprocal(x, computation_);
    extend(leading_limbs(precision) - known_, rough, true);
    refine(x, rough, root(), computation_);
  }

  /// The next b = count limbs after k = known_, for b below the precision, and so at most k - 4. As
  /// a real number they are t = y/2s - t^2 / 2sB^b, where y is r B^b and the next limbs of a, and
  /// the last term is below 1/B. With a limb of fraction, y/s is estimated short by less than 6; so
  /// half of that, less one, is at most Bt, and short by less than 5.
  void extend(std::size_t count, const Factor& inverse, bool wants_remainder) {
    Computation::Frame frame(computation_);
    const ConstLimbs top = remainder_.last(count + 3);
    const Limbs estimate = estimate_quotient(frame.take(top.size() + inverse.limbs().size()), top,
                                             inverse, computation_);
    mpn_rshift(estimate.data(), estimate.data(), std::ssize(estimate), 1);
    decrement_unless_zero(estimate);
    known_ += count;
    const Limbs s = root();
    move_limbs(s, estimate.subspan(1, count));
    if (!wants_remainder && is_certain(estimate[0])) return;

    remainder_ = Factor(s).subtract_from(radicand(), room_, s, computation_);
    if (!is_certain(estimate[0])) settle(s);
  }

  /// Raises s by one if r >= 2s + 1.
  void settle(Limbs s) {
    const Limbs r = remainder_;
    const Word high = mpn_submul_1(r.data(), s.data(), std::ssize(s), 2);
    if (subtract(r.last(1), high) + subtract(r, 1) == 0) {
      add(s, 1);
    } else {
      r.back() += mpn_addmul_1(r.data(), s.data(), std::ssize(s), 2);
      add(r, 1);
    }
  }

  Limbs s_;
  Limbs room_;  // for the square of the root
  ConstLimbs a_;
  Computation& computation_;
  std::size_t known_ = 0;  // top limbs of the root
  Limbs remainder_;        // of known_ + 1 limbs, in room_
};

}  // namespace

Needs root_needs(std::size_t n, const Crossovers& crossovers) {
  if (by_gmp(n, crossovers)) return {3 * n + 1, gmp_root_limbs(n), n};
  const std::size_t precision = last_precision(n);
  const Needs blocks{2 * precision + 4 + n, 2 * n, 4 * n + n * root_blocks + 4 * precision};
  return Needs{reciprocal_limbs(precision) + 3 * n + 1}.around(
      reciprocal_needs(precision).then(blocks));
}

void square_root(Limbs s, Limbs r, ConstLimbs a, Computation& computation) {
  Computation::Frame frame(computation);
  const Limbs root = frame.take(s.size());
  const Limbs room = frame.take(2 * s.size() + 1);
  const ConstLimbs remainder = by_gmp(s.size(), computation.backend().crossovers)
                                   ? gmp_root(root, room, a)
                                   : GrowingRoot(root, room, a, computation).finish(!r.empty());
  move_limbs(s, root);
  if (!r.empty()) move_limbs(r, remainder);
}

}  // namespace nttmul::detail
