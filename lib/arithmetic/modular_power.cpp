// A sliding window over the exponent, with Barrett's reduction, which serves odd and even moduli.
#include <array>

#include "arithmetic/division.hpp"
#include "arithmetic/power.hpp"

namespace nttmul::detail {
namespace {

constexpr int max_window = 6;

/// The width that takes the fewest products. A short base is cheaper to multiply by than any of
/// its powers, and a memory limit is better spent on transforms.
int window_for(std::size_t an, std::size_t mn, std::size_t bits, bool limited) {
  const auto products = [&](int width) {
    return (std::size_t{1} << (width - 1)) + bits / (width + 1);
  };
  const int most = 16 * an <= mn ? 1 : limited ? 3 : max_window;
  int width = 1;
  while (width < most && products(width + 1) < products(width)) ++width;
  return width;
}

/// Arithmetic modulo m. Residues are trimmed.
class ResidueRing {
 public:
  ResidueRing(ConstLimbs m, Computation& computation)
      : computation_(computation),
        frame_(computation),
        room_(frame_.take(2 * m.size())),
        reducer_(m, frame_.take(Reducer::inverse_limbs(m.size(), computation.backend().crossovers)),
                 Keep::scratch, computation) {}

  /// Both write to r, which is as long as m. A factor may lie there.
  ConstLimbs reduce(Limbs r, ConstLimbs x) {
    if (x.size() < r.size()) {
      assign(r, x);
    } else {
      reducer_.divide({}, r, x, computation_);
    }
    return trimmed(r);
  }
  ConstLimbs multiply(Limbs r, ConstLimbs x, ConstLimbs y) {
    const Limbs product = room_.first(x.size() + y.size());
    computation_.multiply(product, x, y);
    return reduce(r, trimmed(product));
  }

 private:
  Computation& computation_;
  Computation::Frame frame_;
  Limbs room_;
  Reducer reducer_;
};

}  // namespace

Needs modular_power_needs(std::size_t an, ConstLimbs e, std::size_t mn, const Context& context) {
  const Crossovers& crossovers = context.backend.crossovers;
  const std::size_t bits = bit_length(e);
  if (bits == 1) return an < mn ? Needs{} : division_needs(an, mn, crossovers);
  const int width = window_for(an, mn, bits, context.memory_limit() != 0);
  const std::size_t entries = std::size_t{1} << (width - 1);
  Needs steps = Reducer::needs(2 * mn, mn, crossovers).then({0, 2 * mn, 2 * mn});
  steps.work *= bits + entries + (16 * an <= mn ? 0 : bits / (width + 1));
  return Needs{(entries + 2) * mn + Reducer::inverse_limbs(mn, crossovers)}.around(
      Reducer::preparation_needs(mn, crossovers)
          .then(Reducer::needs(std::max(an, mn), mn, crossovers))
          .then(steps));
}

void modular_power(Limbs r, ConstLimbs a, ConstLimbs e, ConstLimbs m, Computation& computation) {
  const std::size_t bits = bit_length(e);
  if (bits == 1) return a.size() < m.size() ? assign(r, a) : divide({}, r, a, m, computation);
  const int width = window_for(a.size(), m.size(), bits, computation.context().memory_limit() != 0);
  Computation::Frame frame(computation);
  const Limbs table = frame.take(m.size() << (width - 1));
  ResidueRing residues(m, computation);

  // odd[i] = a^(2i + 1)
  std::array<ConstLimbs, 1 << (max_window - 1)> odd{residues.reduce(table.first(m.size()), a)};
  const ConstLimbs square = width > 1 ? residues.multiply(r, odd[0], odd[0]) : ConstLimbs{};
  for (std::size_t i = 1; i * m.size() < table.size(); ++i) {
    odd[i] = residues.multiply(table.subspan(i * m.size(), m.size()), odd[i - 1], square);
  }

  const auto bit = [&](std::size_t i) { return e[i / 64] >> i % 64 & 1; };
  ConstLimbs x;
  for (std::size_t end = bits; end != 0;) {
    // A window is one zero bit, or begins and ends with a one.
    std::size_t begin = end - (bit(end - 1) == 0 ? 1 : std::min<std::size_t>(end, width));
    while (begin + 1 < end && bit(begin) == 0) ++begin;
    std::size_t window = 0;
    for (std::size_t i = end; i-- > begin;) {
      window = 2 * window + bit(i);
      if (end != bits) x = residues.multiply(r, x, x);
    }
    if (window != 0) x = end == bits ? odd[window / 2] : residues.multiply(r, x, odd[window / 2]);
    end = begin;
  }
  assign(r, x);
}

}  // namespace nttmul::detail
