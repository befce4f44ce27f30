// One division makes the operands equally long. Then each round takes about a fifth off them by a
// half-gcd, and Lehmer's method finishes.
//
// A plain gcd forgets each round's matrix. For cofactors the matrices are kept, and are applied
// from the last to the first: the cofactors then grow in step with them, and both come out.
#include "arithmetic/gcd.hpp"

#include <optional>

#include "arithmetic/division.hpp"
#include "arithmetic/half_gcd.hpp"
#include "arithmetic/lehmer.hpp"
#include "plan/partial.hpp"

namespace nttmul::detail {
namespace {

/// A round takes off from 2/3 to 4/3 of a share, and then at least two limbs.
constexpr std::size_t least_round_limbs = 5 * gcd_round_share;

constexpr std::size_t longest_round(std::size_t n) { return 4 * n / (3 * gcd_round_share); }

std::size_t first_round_size(bool extended, const Crossovers& crossovers) {
  return std::max(least_round_limbs, crossovers.gcd_rounds / (extended ? cofactor_round_ratio : 1));
}

/// The limbs for a round to take off. If they fill a cyclic product at the top of the half-gcd,
/// with a few to spare, they do at every level.
std::size_t round_limbs(std::size_t n) {
  const std::size_t most = longest_round(n);
  std::size_t best = 0;
  for (const int primes : {min_integer_primes, min_integer_primes + 1}) {
    const auto shape = fit_wrapped(3 * most / 4, most / 2, primes);
    const std::size_t k = shape ? period_of(*shape) * 49 / 75 : 0;
    if (k <= most) best = std::max(best, k);
  }
  return best >= most / 2 ? best : n / gcd_round_share;
}

/// In a gcd of n limbs, only the products beyond these set the peak of memory.
std::size_t long_limbs_of(std::size_t n) { return std::max(n, lean_gcd_limbs) * 9 / 20; }

/// The reductions so far, as a stack of records. Each ends in its kind, its size and its length.
class Trail {
 public:
  /// A round's matrix has four entries, and its quotients are no longer than what it takes off.
  static std::size_t limbs(std::size_t n) {
    const std::size_t rounds = 2 * gcd_round_share * std::bit_width(n) + 4;
    return 5 * n + 64 * rounds;
  }

  /// One cofactor is wanted, or both.
  Trail(Limbs room, std::size_t wanted) : room_(room), wanted_(wanted) {}

  /// It starts as the identity, and may change until it is pushed.
  [[nodiscard]] Matrix open(std::size_t limbs) const { return Matrix::identity(next(limbs)); }

  /// The same for Lehmer's method alone. The first cofactor needs only a row of the first matrix.
  [[nodiscard]] Matrix open_last(std::size_t limbs) const {
    return Matrix::identity(next(limbs), used_ == 0 ? 2 - wanted_ : 0);
  }

  void push(const Matrix& m) { close(matrix, m.size, 4 * m.room); }

  /// Of a division of number `which` by the other.
  void push(std::size_t which, ConstLimbs quotient) {
    move_limbs(next(quotient.size()), quotient);
    close(which, quotient.size(), quotient.size());
  }

  /// Cofactors of the last pair -> those of the first.
  void unwind(Pair& cofactors, std::size_t long_limbs, Computation& computation) {
    while (used_ != 0) {
      const ConstLimbs footer = room_.subspan(used_ - footer_words, footer_words);
      used_ -= footer_words + footer[2];
      const Limbs record = room_.subspan(used_, footer[2]);
      if (footer[0] == matrix) {
        lift_cofactors(cofactors, Matrix(record, footer[1]), used_ == 0 ? wanted_ : 2, long_limbs,
                       computation);
      } else {
        add_multiple(cofactors, 1 - footer[0], record, computation);
      }
    }
  }

 private:
  static constexpr Word matrix = 2;
  static constexpr std::size_t footer_words = 3;

  [[nodiscard]] Limbs next(std::size_t limbs) const {
    const std::size_t end = used_ + limbs + footer_words;
    if (end > room_.size()) Computation::throw_underestimate(end - room_.size());
    return room_.subspan(used_, limbs);
  }

  void close(Word kind, std::size_t size, std::size_t length) {
    used_ += length;
    for (const Word word : {kind, size, length}) room_[used_++] = word;
  }

  Limbs room_;
  std::size_t wanted_;
  std::size_t used_ = 0;
};

class Euclid {
 public:
  /// The trail may be null.
  Euclid(const Pair& pair, Trail* trail, Computation& computation)
      : pair_(pair),
        long_limbs_(long_limbs_of(pair.size)),
        trail_(trail),
        computation_(computation) {}

  /// Which of the pair ends as the gcd. The other is then a multiple of it, or zero.
  std::size_t run() {
    while (pair_.size >= first_round_size(trail_ != nullptr, computation_.backend().crossovers)) {
      if (!take_round()) return 1 - reduced_;
    }
    Matrix m = trail_ != nullptr ? trail_->open_last(4 * (pair_.size + 1)) : Matrix();
    Matrix* const kept = trail_ != nullptr ? &m : nullptr;
    do {
      take_lehmer_steps(pair_, 0, kept, computation_);
      if (kept != nullptr) note(m);
    } while (divide(kept));
    if (kept != nullptr) trail_->push(m);
    return 1 - reduced_;
  }

  [[nodiscard]] ConstLimbs number(std::size_t which) const { return trimmed(pair_[which]); }

 private:
  /// False at the end.
  bool take_round() {
    const std::size_t k = round_limbs(std::min(pair_.size, long_limbs_ * 3 / 2));  // for memory
    const std::size_t goal = pair_.size - k + 1;
    {
      Computation::Frame frame(computation_);
      Matrix m = trail_ != nullptr ? trail_->open(half_gcd_limbs(k))
                                   : Matrix::identity(frame.take(half_gcd_limbs(k)));
      half_gcd(m, pair_, k, computation_);
      reduce_by(pair_, m, long_limbs_, computation_);
      note(m);
      if (trail_ != nullptr) trail_->push(m);
    }
    while (pair_.size > goal) {
      if (!divide(nullptr)) return false;
    }
    return true;
  }

  /// A step that reduces x leaves m11 above m10, and one that reduces y does not.
  void note(const Matrix& m) {
    if (!m.is_identity()) reduced_ = less(m[2], m[3]) ? 0 : 1;
  }

  /// One division, which goes into m or else onto the trail. False if it leaves nothing. Of equal
  /// numbers the one that was last reduced goes, which keeps the cofactors least.
  bool divide(Matrix* m) {
    if (less(pair_[reduced_], pair_[1 - reduced_])) reduced_ = 1 - reduced_;
    Computation::Frame frame(computation_);
    const ConstLimbs quotient = divide_pair(pair_, reduced_, frame, computation_);
    if (is_zero(pair_[reduced_])) return false;
    pair_.trim();
    if (m != nullptr) {
      add_multiple(*m, 1 - reduced_, quotient, computation_);
    } else if (trail_ != nullptr) {
      trail_->push(reduced_, quotient);
    }
    return true;
  }

  Pair pair_;
  std::size_t long_limbs_;
  Trail* trail_;
  Computation& computation_;
  std::size_t reduced_ = 0;  // last
};

/// Of Euclid::run, for a pair of n limbs, beside the trail.
Needs euclid_needs(std::size_t n, bool extended, const Crossovers& crossovers) {
  const std::size_t short_n = std::min(n, first_round_size(extended, crossovers));
  Needs needs =
      pair_division_needs(n, crossovers).then(lehmer_needs(short_n, extended ? short_n + 1 : 0));
  needs.work = lehmer_work * n;
  if (n < first_round_size(extended, crossovers)) return needs;
  const std::size_t k = longest_round(n);
  const Needs round = half_gcd_needs(k, crossovers);
  needs = needs.then(
      Needs{extended ? 0 : half_gcd_limbs(k)}.around(round.then(matrix_needs(n + k + 1))));
  // The later rounds have fewer levels, which about makes up for applying the matrices.
  needs.work = round.work / k * n + (extended ? 4 * gcd_round_share * n : 0);
  return needs;
}

/// Of the division that comes first.
Needs levelling_needs(std::size_t an, std::size_t bn, const Crossovers& crossovers) {
  return an == bn ? Needs{} : division_needs(std::max(an, bn), std::min(an, bn), crossovers);
}

/// (a, b), with the longer one reduced by the other; or nothing if that leaves zero. The quotient
/// may be empty.
std::optional<Pair> level(ConstLimbs a, ConstLimbs b, Limbs quotient, Computation::Frame& frame,
                          Computation& computation) {
  const std::size_t longer = a.size() < b.size() ? 1 : 0;
  if (longer == 1) std::swap(a, b);
  const Pair pair(frame.take(2 * pair_room(b.size())), b.size());
  if (a.size() == b.size()) {
    move_limbs(pair[longer], a);
  } else {
    divide(quotient, pair[longer], a, b, computation);
    if (is_zero(pair[longer])) return std::nullopt;
  }
  move_limbs(pair[1 - longer], b);
  return pair;
}

}  // namespace

Needs gcd_needs(std::size_t an, std::size_t bn, const Crossovers& crossovers) {
  const std::size_t n = std::min(an, bn);
  return Needs{2 * pair_room(n)}.around(
      levelling_needs(an, bn, crossovers).then(euclid_needs(n, false, crossovers)));
}

Needs any_gcd_needs(std::size_t an, std::size_t bn, const Crossovers& crossovers) {
  const auto [n, longer] = std::minmax(an, bn);
  return Needs{2 * pair_room(n)}.around(
      any_division_needs(longer, crossovers).then(euclid_needs(n, false, crossovers)));
}

ConstLimbs gcd(ConstLimbs a, ConstLimbs b, Computation::Frame& frame, Computation& computation) {
  const auto pair = level(a, b, {}, frame, computation);
  if (!pair) return a.size() < b.size() ? a : b;
  Euclid euclid(*pair, nullptr, computation);
  return euclid.number(euclid.run());
}

Needs extended_gcd_needs(std::size_t an, std::size_t bn, bool wants_t,
                         const Crossovers& crossovers) {
  const auto [n, longer] = std::minmax(an, bn);
  const std::size_t qn = an < bn || (an > bn && wants_t) ? longer - n + 1 : 0;
  const Needs lifting = matrix_needs(2 * n + 2).then({0, 0, n});
  return Needs{2 * pair_room(n) + qn + 2 * (n + qn + 2)}.around(
      levelling_needs(an, bn, crossovers)
          .then(Needs{Trail::limbs(n)}.around(euclid_needs(n, true, crossovers).then(lifting)))
          .then({n + qn + 1, n + qn + 1, qn}));
}

Bezout extended_gcd(ConstLimbs a, ConstLimbs b, bool wants_t, Computation::Frame& frame,
                    Computation& computation) {
  static constexpr Word one = 1;
  const auto [n, longest] = std::minmax({a.size(), b.size()});
  const std::size_t longer = a.size() < b.size() ? 1 : 0;
  // The first quotient enters only the cofactor of the shorter operand.
  const Limbs quotient = frame.take(n != longest && (longer == 1 || wants_t) ? longest - n + 1 : 0);
  const auto pair = level(a, b, quotient, frame, computation);
  if (!pair) return longer == 0 ? Bezout{b, {}, {&one, 1}, true} : Bezout{a, {&one, 1}, {}, false};

  Pair cofactors(frame.take(2 * (n + quotient.size() + 2)), 1);
  Bezout result;
  {
    Computation::Frame inner(computation);
    Trail trail(inner.take(Trail::limbs(n)), wants_t || !quotient.empty() ? 2 : 1);
    Euclid euclid(*pair, &trail, computation);
    const std::size_t which = euclid.run();
    result.g = euclid.number(which);
    result.negative = which == 1;
    cofactors[which][0] = 1;
    cofactors[1 - which][0] = 0;
    trail.unwind(cofactors, long_limbs_of(n), computation);
  }
  if (!quotient.empty()) add_multiple(cofactors, 1 - longer, trimmed(quotient), computation);
  result.s = trimmed(cofactors[0]);
  result.t = trimmed(cofactors[1]);
  return result;
}

Needs inverse_needs(std::size_t an, std::size_t mn, const Crossovers& crossovers) {
  return extended_gcd_needs(an, mn, false, crossovers);
}

bool modular_inverse(Limbs r, ConstLimbs a, bool negative, ConstLimbs m, Computation& computation) {
  Computation::Frame frame(computation);
  const Bezout found = extended_gcd(a, m, false, frame, computation);
  if (!is_one(found.g)) return false;
  if (found.negative == negative) {
    assign(r, found.s);
  } else {
    mpn_sub(r.data(), m.data(), std::ssize(m), found.s.data(), std::ssize(found.s));
  }
  return true;
}

}  // namespace nttmul::detail
