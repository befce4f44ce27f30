// Newton's step x' = ((k - 1) x + a / x^(k - 1)) / k about doubles the limbs of the root. Its power
// is cut to that precision, so only a remainder takes a product as long as a.
//
// With R the real root, in units of the last limb so far, every estimate lies from floor(R) to
// below R + 1. It is never lower, as the step is a mean of k numbers whose product is a, and a
// power that is cut short only raises it. From a relative error e it is too high by less than k e^2
// R. The last estimate has a limb of fraction, and its whole part is the root unless that limb is
// zero.
#include "arithmetic/kth_root.hpp"

#include "arithmetic/division.hpp"
#include "arithmetic/power.hpp"

namespace nttmul::detail {
namespace {

/// A step from w limbs reaches 2w - 3, since the top limb may hold one bit and k is below 2^37.
constexpr std::size_t first_limbs = 4;
constexpr std::size_t limbs_before(std::size_t limbs) { return (limbs + 4) / 2; }

/// mantissa B^exponent
struct Scaled {
  ConstLimbs mantissa;
  std::ptrdiff_t exponent = 0;

  [[nodiscard]] std::ptrdiff_t end() const { return std::ssize(mantissa) + exponent; }
};

class GrowingKthRoot {
 public:
  static Needs needs(std::size_t limbs, Word k, const Crossovers& crossovers) {
    const std::size_t kept = limbs + guard_limbs;
    Needs step = Needs{4 * kept + 4 * kept}.around(any_division_needs(2 * kept, crossovers));
    step.work = 2 * limbs * (5 + 3 * std::bit_width(k - 2));
    return step;
  }

  /// The estimates grow down from the top of x, whose last limb is for a carry, and whose first is
  /// the fraction.
  GrowingKthRoot(Limbs x, ConstLimbs a, Word k, Computation& computation)
      : x_(x), a_(a), k_(k), computation_(computation) {
    std::ranges::fill(x, 0);
  }

  void reach(std::size_t limbs) {
    if (limbs <= first_limbs) return start(limbs);
    reach(limbs_before(limbs));
    improve(limbs, limbs_before(limbs));
  }

 private:
  /// A power that keeps so many more limbs is too low by less than 2k / B^2 of the last unit.
  static constexpr std::size_t guard_limbs = 3;

  [[nodiscard]] Scaled estimate(std::size_t limbs) const {
    return {trimmed(x_.last(limbs + 1)), std::ssize(x_) - 2 - static_cast<std::ptrdiff_t>(limbs)};
  }

  /// x^e, rounded down to `kept` limbs after each product.
  Scaled power(Scaled x, Word e, std::size_t kept, Computation::Frame& frame) {
    Limbs next = frame.take(2 * kept);
    Limbs spare = frame.take(2 * kept);
    Scaled result = x;
    const auto multiply_by = [&](Scaled y) {
      const Limbs product = next.first(result.mantissa.size() + y.mantissa.size());
      computation_.multiply(product, result.mantissa, y.mantissa);
      const ConstLimbs all = trimmed(product);
      const std::size_t dropped = all.size() - std::min(all.size(), kept);
      result = {all.subspan(dropped),
                result.exponent + y.exponent + static_cast<std::ptrdiff_t>(dropped)};
      std::swap(next, spare);
    };
    for (int bit = static_cast<int>(std::bit_width(e)) - 1; bit-- > 0;) {
      multiply_by(result);
      if ((e >> bit & 1) != 0) multiply_by(x);
    }
    return result;
  }

  bool is_too_high(std::size_t limbs) {
    Computation::Frame frame(computation_);
    const Scaled y = power(estimate(limbs), k_, limbs + guard_limbs, frame);
    if (y.end() != std::ssize(a_)) return y.end() > std::ssize(a_);
    const std::size_t common = std::min(a_.size(), y.mantissa.size());
    return less(a_.last(common), y.mantissa.last(common));
  }

  /// Bisection finds enough bits for Newton's method, which then descends from above.
  void start(std::size_t limbs) {
    const Limbs x = x_.last(limbs + 1);
    const std::size_t top = (bit_length(a_) - 1) / k_ % 64 + 64 * (limbs - 1);
    const std::size_t last = top - std::bit_width(k_) - 4;
    const auto flip = [&](std::size_t bit) { x[bit / 64] ^= Word{1} << bit % 64; };
    flip(top);
    for (std::size_t bit = top; bit-- > last;) {
      flip(bit);
      if (is_too_high(limbs)) flip(bit);
    }
    add(x.subspan(last / 64), Word{1} << last % 64);
    std::array<Word, first_limbs + 1> before{};
    do {
      move_limbs(before, x);
      improve(limbs, limbs);
    } while (less(x, before));
  }

  void improve(std::size_t limbs, std::size_t known) {
    Computation::Frame frame(computation_);
    const Scaled divisor = power(estimate(known), k_ - 1, limbs + guard_limbs, frame);
    const std::ptrdiff_t dropped = divisor.exponent + estimate(limbs).exponent;
    ConstLimbs dividend = a_.subspan(std::max<std::ptrdiff_t>(dropped, 0));
    if (dropped < 0) {
      const Limbs padded = frame.take(a_.size() + static_cast<std::size_t>(-dropped));
      std::ranges::copy(a_, std::fill_n(padded.begin(), -dropped, 0));
      dividend = padded;
    }
    const Limbs quotient = frame.take(dividend.size() - divisor.mantissa.size() + 1);
    divide(quotient, {}, dividend, divisor.mantissa, computation_);
    const Limbs x = x_.last(limbs + 1);
    mpn_mul_1(x.data(), x.data(), std::ssize(x), k_ - 1);
    add(x, trimmed(quotient));
    mpn_divrem_1(x.data(), 0, x.data(), std::ssize(x), k_);
  }

  Limbs x_;
  ConstLimbs a_;
  Word k_;
  Computation& computation_;
};

/// For the power of a root that may be one too high. Such a root exceeds the real one by under 1/B,
/// so its power is less than twice a. The bound on a power's bits may be high by 2^-19 k.
std::size_t power_room(std::size_t an, Word k) { return an + (k >> 24) + 5; }

}  // namespace

Needs kth_root_needs(std::size_t an, Word k, const Crossovers& crossovers) {
  const std::size_t n = ceil_div(an, k);
  const std::size_t room = power_room(an, k);
  return Needs{n + 2}.around(
      GrowingKthRoot::needs(n + 1, k, crossovers).then({2 * room + n + 1, room, 2 * an}));
}

void kth_root(Limbs s, Limbs r, ConstLimbs a, Word k, Computation& computation) {
  Computation::Frame frame(computation);
  const Limbs x = frame.take(s.size() + 2);
  GrowingKthRoot(x, a, k, computation).reach(s.size() + 1);
  const Limbs root = x.subspan(1);
  const auto root_power = [&](Computation::Frame& inner) {
    const Limbs room = inner.take(power_limbs(trimmed(root), k));
    power(room, trimmed(root), k, computation);
    return trimmed(room);
  };

  for (bool certain = x[0] != 0; !certain || !r.empty(); certain = true) {
    Computation::Frame inner(computation);
    const ConstLimbs taken = root_power(inner);
    if (less(a, taken)) {
      subtract(root, 1);
      continue;
    }
    if (!r.empty()) mpn_sub(r.data(), a.data(), std::ssize(a), taken.data(), std::ssize(taken));
    break;
  }
  move_limbs(s, root.first(s.size()));
}

}  // namespace nttmul::detail
