// A sliding window over the exponent, with Barrett's reduction, which serves odd and even moduli.
#include <array>
#include <optional>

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

/// Arithmetic modulo m. Residues are trimmed. The low zero limbs of m take no part in a division,
/// and its reciprocal waits for the first long quotient.
class ResidueRing {
 public:
  ResidueRing(ConstLimbs m, Computation& computation)
      : computation_(computation),
        frame_(computation),
        divisor_(m.subspan(low_zero_limbs(m))),
        room_(frame_.take(2 * m.size())),
        inverse_(frame_.take(
            Reducer::inverse_limbs(divisor_.size(), computation.backend().crossovers))) {}

  /// Both write to r, which is as long as m. A factor may lie there.
  ConstLimbs reduce(Limbs r, ConstLimbs x) {
    if (x.size() < r.size()) {
      move_limbs(r, x);
      return trimmed(r.first(x.size()));
    }
    const std::size_t zeros = r.size() - divisor_.size();
    const Crossovers& crossovers = computation_.backend().crossovers;
    if (is_short_quotient(x.size() - r.size() + 1, divisor_.size(), crossovers)) {
      divide_short({}, r.subspan(zeros), x.subspan(zeros), divisor_);
    } else {
      if (!reducer_) reducer_.emplace(divisor_, inverse_, Keep::scratch, computation_);
      reducer_->divide({}, r.subspan(zeros), x.subspan(zeros), computation_);
    }
    move_limbs(r, x.first(zeros));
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
  ConstLimbs divisor_;
  Limbs room_;
  Limbs inverse_;
  std::optional<Reducer> reducer_;
};

/// For a modulus of mn limbs, of which dn lie above its low zeros.
Needs window_needs(std::size_t an, std::size_t bits, std::size_t mn, std::size_t dn,
                   const Context& context) {
  const Crossovers& crossovers = context.backend.crossovers;
  if (bits == 1) return an < mn ? Needs{} : division_needs(an - mn + dn, dn, crossovers);
  const int width = window_for(an, mn, bits, context.memory_limit() != 0);
  const std::size_t entries = std::size_t{1} << (width - 1);
  Needs steps = Reducer::needs(mn + dn, dn, crossovers).then({0, 2 * mn, 2 * mn});
  steps.work *= bits + entries + (16 * an <= mn ? 0 : bits / (width + 1));
  return Needs{(entries + 2) * mn + Reducer::inverse_limbs(dn, crossovers)}.around(
      Reducer::preparation_needs(dn, crossovers)
          .then(Reducer::needs(std::max(an, mn) - mn + dn, dn, crossovers))
          .then(steps));
}

void reduce_once(Limbs r, ConstLimbs a, ConstLimbs m, Computation& computation) {
  if (a.size() < m.size()) return assign(r, a);
  const std::size_t zeros = low_zero_limbs(m);
  divide({}, r.subspan(zeros), a.subspan(zeros), m.subspan(zeros), computation);
  move_limbs(r, a.first(zeros));
}

/// By the low bits of e, the last of which is set.
void slide_window(Limbs r, ConstLimbs a, ConstLimbs e, std::size_t bits, ConstLimbs m,
                  Computation& computation) {
  if (bits == 1) return reduce_once(r, a, m, computation);
  const int width = window_for(a.size(), m.size(), bits, computation.context().memory_limit() != 0);
  Computation::Frame frame(computation);
  const Limbs table = frame.take(m.size() << (width - 1));
  ResidueRing residues(m, computation);

  // odd[i] = a^(2i + 1)
  std::array<ConstLimbs, 1 << (max_window - 1)> odd{residues.reduce(table.first(m.size()), a)};
  if (odd[0].empty() || is_one(odd[0])) return assign(r, odd[0]);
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

std::size_t odd_part_limbs(ConstLimbs m) { return ceil_div(bit_length(m) - low_zero_bits(m), 64); }

/// For a power that vanishes modulo the twos of m: whether to work modulo the rest alone.
bool is_worth_splitting(ConstLimbs e, ConstLimbs m) {
  const DoubleWord bits = bit_length(e);
  return !is_power_of_two(m) &&
         (bits + std::bit_width(low_zero_bits(m)) + 1) * odd_part_limbs(m) < bits * m.size();
}

/// With m = 2^t n, the power is 2^t times the residue of a^e / 2^t modulo n.
void raise_modulo_odd_part(Limbs r, ConstLimbs a, ConstLimbs e, ConstLimbs m,
                           Computation& computation) {
  const Word twos = low_zero_bits(m);
  const std::size_t size = odd_part_limbs(m);
  Computation::Frame frame(computation);
  const Limbs shifted = frame.take(m.size() - twos / 64);
  move_limbs(shifted, m.last(shifted.size()));
  if (twos % 64 != 0) mpn_rshift(shifted.data(), shifted.data(), std::ssize(shifted), twos % 64);
  const ConstLimbs n = shifted.first(size);

  const Limbs product = frame.take(2 * size);
  const Limbs half = product.first(size);
  mpn_rshift(half.data(), n.data(), std::ssize(n), 1);
  add(half, 1);
  const Limbs scale = frame.take(size);
  slide_window(scale, half, {&twos, 1}, std::bit_width(twos), n, computation);
  slide_window(r.first(size), a, e, bit_length(e), n, computation);
  computation.multiply(product, r.first(size), scale);
  divide({}, scale, product, n, computation);

  std::ranges::fill(r, 0);
  const Limbs high = r.subspan(twos / 64);
  move_limbs(high, scale);
  if (twos % 64 != 0) mpn_lshift(high.data(), high.data(), std::ssize(high), twos % 64);
}

/// The bits of e that count. Modulo 2^t, the order of an odd number divides 2^t, and the power of
/// an even one has vanished by then.
std::size_t exponent_bits(ConstLimbs e, bool vanishes, ConstLimbs m) {
  if (vanishes || e.size() <= m.size() || !is_power_of_two(m)) return bit_length(e);
  return bit_length(trimmed(e.first(m.size())));
}

}  // namespace

bool vanishes_modulo_twos(ConstLimbs a, ConstLimbs e, ConstLimbs m) {
  if (((a[0] | m[0]) & 1) != 0) return false;
  return e.size() > 1 || DoubleWord{e[0]} * low_zero_bits(a) >= low_zero_bits(m);
}

Needs modular_power_needs(std::size_t an, bool vanishes, ConstLimbs e, ConstLimbs m,
                          const Context& context) {
  if (!vanishes || !is_worth_splitting(e, m)) {
    return window_needs(an, std::max<std::size_t>(exponent_bits(e, vanishes, m), 1), m.size(),
                        m.size() - low_zero_limbs(m), context);
  }
  const std::size_t size = odd_part_limbs(m);
  return Needs{4 * size + 1}.around(
      window_needs(size, std::bit_width(low_zero_bits(m)), size, size, context)
          .then(window_needs(an, bit_length(e), size, size, context))
          .then({0, 2 * size, 2 * size})
          .then(division_needs(2 * size, size, context.backend.crossovers)));
}

void modular_power(Limbs r, ConstLimbs a, ConstLimbs e, ConstLimbs m, Computation& computation) {
  const bool vanishes = vanishes_modulo_twos(a, e, m);
  if (vanishes && is_worth_splitting(e, m)) return raise_modulo_odd_part(r, a, e, m, computation);
  const std::size_t bits = exponent_bits(e, vanishes, m);
  if (bits != 0) return slide_window(r, a, e, bits, m, computation);
  std::ranges::fill(r, 0);
  r[0] = is_one(m) ? 0 : 1;
}

}  // namespace nttmul::detail
