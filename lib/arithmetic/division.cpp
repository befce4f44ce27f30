// Four cases. A quotient of a few limbs is found on the stack. A short divisor goes to GMP, a slice
// of the dividend at a time. A quotient shorter than the divisor is found from the top limbs of
// both operands. Anything else takes Barrett's blocks: at least two, as a reciprocal of half the
// length costs less than the products that it adds. See Brent and Zimmermann, Modern Computer
// Arithmetic, chapters 2 and 3.
//
// Every estimate is short by at most one, and is settled by an exact remainder unless its limb of
// fraction shows that it is right.
#include "arithmetic/division.hpp"

#include <array>

#include "runtime/gmp_call.hpp"

namespace nttmul::detail {
namespace {

/// A shift, or one pass of GMP's. Neither needs memory.
void divide_by_word(Limbs q, Limbs r, ConstLimbs n, Word d) {
  Word rest = n[0] & (d - 1);
  if (!std::has_single_bit(d)) {
    rest = q.empty() ? mpn_mod_1(n.data(), std::ssize(n), d)
                     : mpn_divrem_1(q.data(), 0, n.data(), std::ssize(n), d);
  } else if (!q.empty() && d == 1) {
    move_limbs(q, n);
  } else if (!q.empty()) {
    mpn_rshift(q.data(), n.data(), std::ssize(n), std::countr_zero(d));
  }
  if (!r.empty()) r[0] = rest;
}

Needs slice_needs(std::size_t nn, std::size_t dn) {
  const std::size_t part = std::min(nn, dn + slice_limbs);
  return {2 * part + 1, gmp_division_limbs(part, dn), nn};
}

void divide_in_slices(Limbs q, Limbs r, ConstLimbs n, ConstLimbs d, Computation& computation) {
  const std::size_t dn = d.size();
  if (dn == 1 && (std::has_single_bit(d[0]) || !computation.is_watched())) {
    return divide_by_word(q, r, n, d[0]);
  }
  if (!computation.is_watched() && !computation.is_limited() && !q.empty() && !r.empty()) {
    return call_gmp(gmp_division_limbs(n.size(), dn), [&] {
      mpn_tdiv_qr(q.data(), r.data(), 0, n.data(), std::ssize(n), d.data(), std::ssize(d));
    });
  }
  const std::size_t most = std::min(n.size(), dn + slice_limbs);
  Computation::Frame frame(computation);
  const Limbs part = frame.take(most);
  const Limbs quotient = frame.take(most - dn + 1);
  // The remainder so far lies at the start of `part`. At first it is the top of n, and short.
  std::size_t carried = dn - 1;
  move_limbs(part, n.last(carried));
  for (std::size_t at = n.size() - carried; at != 0; carried = dn) {
    const std::size_t count = std::min(at, slice_limbs);
    at -= count;
    move_limbs(part.subspan(count), part.first(carried));
    move_limbs(part, n.subspan(at, count));
    call_gmp(gmp_division_limbs(most, dn), [&] {
      mpn_tdiv_qr(quotient.data(), part.data(), 0, part.data(),
                  static_cast<mp_size_t>(count + carried), d.data(), std::ssize(d));
    });
    if (!q.empty()) move_limbs(q.subspan(at), quotient.first(count));
    computation.advance(count);
  }
  if (!r.empty()) move_limbs(r, part.first(dn));
}

/// Raises a quotient that may be one short to y / d, and returns the remainder, in `room`.
Limbs settle(Limbs quotient, ConstLimbs y, const Factor& divisor, Limbs room,
             Computation& computation) {
  const ConstLimbs d = divisor.limbs();
  const Limbs remainder = divisor.subtract_from(y, room, quotient, computation);
  if (!less(remainder, d)) {
    subtract(remainder, d);
    add(quotient, 1);
  }
  return remainder.first(d.size());
}

/// Whether to cut the divisor short. With a remainder to find, that takes one more transform.
bool truncates(std::size_t qn, std::size_t dn, bool wants_remainder) {
  return qn + 2 < dn && (!wants_remainder || 4 * qn < 3 * dn);
}

/// The top qn + 2 limbs of d are within B^-(qn + 1) of it, in proportion. So the quotient of the
/// tops, with a limb of fraction, is within (-2, 1) of Bn/d.
void divide_truncated(Limbs q, Limbs r, ConstLimbs n, ConstLimbs d, Computation& computation) {
  const std::size_t qn = n.size() - d.size() + 1;
  Computation::Frame frame(computation);
  const Limbs estimate = frame.take(qn + 1);
  divide(estimate, {}, n.last(2 * qn + 2), d.last(qn + 2), computation);
  decrement_unless_zero(estimate);
  const Limbs quotient = estimate.subspan(1);
  if (!r.empty() || !is_certain(estimate[0])) {
    const Limbs remainder = settle(quotient, n, Factor(d), frame.take(n.size() + 1), computation);
    if (!r.empty()) move_limbs(r, remainder);
  }
  if (!q.empty()) move_limbs(q, quotient);
}

/// q = n / d, in more limbs than it needs. GMP offers a quotient alone only on integers.
void quotient_by_gmp(Limbs q, ConstLimbs n, ConstLimbs d) {
  const auto integer = [](ConstLimbs x, std::size_t room) {
    return __mpz_struct{static_cast<int>(room), static_cast<int>(trimmed(x).size()),
                        const_cast<Word*>(x.data())};
  };
  __mpz_struct quotient = integer(q.first(0), q.size());
  const __mpz_struct dividend = integer(n, 0);
  const __mpz_struct divisor = integer(d, 0);
  mpz_tdiv_q(&quotient, &dividend, &divisor);
  std::ranges::fill(q.subspan(quotient._mp_size), 0);
}

std::size_t block_for(std::size_t qn, std::size_t dn) {
  return ceil_div(qn, std::max<std::size_t>(2, ceil_div(qn, dn + 1)));
}

}  // namespace

// The estimate is that of divide_truncated. Where it is in doubt, the dividend is most likely a
// multiple, so the higher quotient is tried.
bool divide_short(Limbs q, Limbs r, ConstLimbs n, ConstLimbs d) {
  const std::size_t dn = d.size();
  const std::size_t qn = n.size() - dn + 1;
  std::array<Word, stack_quotient_alone + 2> room;  // NOLINT(*-member-init)
  const Limbs estimate(room.data(), qn + 2);
  quotient_by_gmp(estimate, n.last(2 * qn + 2), d.last(qn + 2));
  decrement_unless_zero(estimate);
  const bool certain = is_certain(estimate[0]);
  if (r.empty() && !certain) return false;
  const Limbs quotient = estimate.subspan(1, qn);
  if (!certain && add(quotient, 1) != 0) subtract(quotient, 1);
  if (!r.empty()) {
    // The difference is from -d to below d, so dn + 1 limbs of the product decide it.
    const auto size = static_cast<mp_size_t>(qn);
    std::array<Word, 2 * stack_quotient_limbs> high;  // NOLINT(*-member-init)
    mpn_mul(r.data(), d.data(), static_cast<mp_size_t>(dn - qn), quotient.data(), size);
    mpn_mul_n(high.data(), d.last(qn).data(), quotient.data(), size);
    Word top = (qn > 1 ? n[dn] : 0) - high[qn] - add(r.last(qn), {high.data(), qn});
    top -= mpn_sub_n(r.data(), n.data(), r.data(), std::ssize(r));
    if (top != 0) {
      add(r, d);
      subtract(quotient, 1);
    }
  }
  if (!q.empty()) move_limbs(q, quotient);
  return true;
}

// The most is taken by a quotient that is just short enough for the divisor to be cut.
Needs any_division_needs(std::size_t nn, const Crossovers& crossovers) {
  const std::size_t dn = std::min(nn, std::max(crossovers.division, crossovers.long_division) + 2);
  const std::size_t part = std::min(nn, dn + slice_limbs);
  return {9 * nn / 2 + 96, std::max(nn + 16, gmp_division_limbs(part, std::min(dn, part / 2 + 1)))};
}

Needs division_needs(std::size_t nn, std::size_t dn, const Crossovers& crossovers) {
  const std::size_t qn = nn - dn + 1;
  if (is_short_quotient(qn, dn, crossovers)) return {dn, 0, dn};
  if (!leaves_gmp(qn, dn, crossovers)) return slice_needs(nn, dn);
  const std::size_t block = block_for(qn, dn);
  const Needs blocks =
      Needs{Barrett::inverse_limbs(block)}.around(reciprocal_needs(block + 1)
                                                      .then({.work = (block + dn) / 2})
                                                      .then(Barrett::needs(nn, dn, block)));
  if (!truncates(qn, dn, false)) return blocks;
  const Needs truncated = Needs{qn + 1}.around(
      division_needs(2 * qn + 2, qn + 2, crossovers).then({2 * (nn + 1), nn + 1, nn}));
  if (truncates(qn, dn, true)) return truncated;
  Needs either = blocks.then(truncated);
  either.work = blocks.work;
  return either;
}

void divide(Limbs q, Limbs r, ConstLimbs n, ConstLimbs d, Computation& computation) {
  const std::size_t qn = n.size() - d.size() + 1;
  if (is_short_quotient(qn, d.size(), computation.backend().crossovers)) {
    Computation::Frame frame(computation);
    if (!divide_short(q, r, n, d)) divide_short(q, frame.take(d.size()), n, d);
    return;
  }
  if (!leaves_gmp(qn, d.size(), computation.backend().crossovers)) {
    return divide_in_slices(q, r, n, d, computation);
  }
  if (truncates(qn, d.size(), !r.empty())) return divide_truncated(q, r, n, d, computation);
  const std::size_t block = block_for(qn, d.size());
  Computation::Frame frame(computation);
  const Limbs inverse = frame.take(Barrett::inverse_limbs(block));
  reciprocal(inverse, d, computation);
  const bool one_remainder = r.empty() && qn <= 2 * block;
  Barrett(d, inverse, Keep::scratch, one_remainder ? Keep::nowhere : Keep::scratch, computation)
      .divide(q, r, n, computation);
}

Needs Barrett::needs(std::size_t nn, std::size_t dn, std::size_t block) {
  const std::size_t qn = nn - dn + 1;
  const std::size_t rooms = qn > block ? 2 * (2 * block + dn) : qn + dn;
  return {2 * block + 5 + rooms + block + dn, block + std::max(block + 5, dn),
          3 * qn + ceil_div(qn, block) * dn};
}

Barrett::Barrett(ConstLimbs d, ConstLimbs inverse, Keep keep_inverse, Keep keep_divisor,
                 Computation& computation)
    : block_(inverse.size() - inverse_limbs(0)),
      inverse_(inverse, block_ + 2, Part::limbs(inverse.size()), keep_inverse, computation),
      divisor_(d, block_, Part::residue(d.size() + 1), keep_divisor, computation) {}

void Barrett::divide(Limbs q, Limbs r, ConstLimbs n, Computation& computation) const {
  const std::size_t dn = divisor_.limbs().size();
  const std::size_t qn = n.size() - dn + 1;
  std::size_t count = (qn - 1) % block_ + 1;
  std::size_t at = qn - count;

  // Each remainder is written above room for the next limbs of n; two such places take turns.
  const std::size_t below = at == 0 ? 0 : block_;
  Computation::Frame frame(computation);
  const Limbs estimate_room = frame.take(2 * block_ + 5);
  Limbs next = frame.take(below + std::min(qn, block_) + dn);
  Limbs spare = frame.take(at == 0 ? 0 : next.size());

  // y < d B^count
  for (ConstLimbs y = n.subspan(at);; count = block_, at -= count) {
    const Limbs estimate =
        estimate_quotient(estimate_room, y.subspan(dn - 2), inverse_, computation);
    const Limbs quotient = estimate.subspan(1, count);
    if (at != 0 || !r.empty() || !is_certain(estimate[0])) {
      const Limbs remainder = settle(quotient, y, divisor_, next.subspan(below), computation);
      if (at == 0 && !r.empty()) move_limbs(r, remainder);
    }
    if (!q.empty()) move_limbs(q.subspan(at), quotient);
    if (at == 0) return;
    computation.copy(next, n.subspan(at - block_, block_));
    y = next.first(block_ + dn);
    std::swap(next, spare);
  }
}

std::size_t Reducer::inverse_limbs(std::size_t dn, const Crossovers& crossovers) {
  const bool by_gmp = dn < std::max<std::size_t>(2, crossovers.prepared_division);
  return by_gmp ? 0 : Barrett::inverse_limbs(dn + 1);
}

Needs Reducer::preparation_needs(std::size_t dn, const Crossovers& crossovers) {
  if (inverse_limbs(dn, crossovers) == 0) return {};
  return reciprocal_needs(dn + 2).then({.work = dn});
}

Needs Reducer::needs(std::size_t nn, std::size_t dn, const Crossovers& crossovers) {
  return inverse_limbs(dn, crossovers) == 0 ? slice_needs(nn, dn) : Barrett::needs(nn, dn, dn + 1);
}

Reducer::Reducer(ConstLimbs d, Limbs inverse, Keep keep, Computation& computation) : d_(d) {
  if (inverse.empty()) return;
  reciprocal(inverse, d, computation);
  barrett_.emplace(d, inverse, keep, keep, computation);
}

void Reducer::divide(Limbs q, Limbs r, ConstLimbs n, Computation& computation) const {
  if (barrett_) return barrett_->divide(q, r, n, computation);
  divide_in_slices(q, r, n, d_, computation);
}

}  // namespace nttmul::detail
