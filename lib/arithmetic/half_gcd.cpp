// After Möller, "On Schönhage's algorithm and subquadratic integer gcd computation": a first call
// takes off half of the k limbs, divisions pass any large quotient there, and a second call takes
// off the rest. No step goes below the floor, so none is ever undone.
//
// Only the matrix is returned. So the second one is never applied, and the first is applied by a
// cyclic product as long as its results, since all that lies above them cancels.
//
// In the top 2k + 1 limbs the floor is B^(k + 1). Entries are then below 2 B^k, and the limbs that
// are left out move the results by less than 4/B of the floor. All the levels and all of Lehmer's
// steps together stay far below the half that the contract allows.
#include "arithmetic/half_gcd.hpp"

#include "arithmetic/lehmer.hpp"

namespace nttmul::detail {
namespace {

/// From here both halves are shorter than the whole.
constexpr std::size_t least_halved_limbs = 6;

bool is_halved(std::size_t k, const Crossovers& crossovers) {
  return k >= std::max(least_halved_limbs, crossovers.half_gcd);
}

bool is_above(const Pair& pair, std::size_t floor) {
  return trimmed(pair[0]).size() > floor && trimmed(pair[1]).size() > floor;
}

/// Takes the smaller number from the larger as often as leaves B^floor. False if that is never.
bool divide_above(Pair& pair, std::size_t floor, Matrix& m, Computation& computation) {
  if (!is_above(pair, floor)) return false;
  const std::size_t larger = less(pair[0], pair[1]) ? 1 : 0;
  const Limbs top = pair[larger].subspan(floor);
  Computation::Frame frame(computation);
  subtract(top, 1);
  const ConstLimbs quotient = divide_pair(pair, larger, frame, computation);
  add(top, 1);
  if (quotient.empty()) return false;
  pair.trim();
  add_multiple(m, 1 - larger, quotient, computation);
  return true;
}

}  // namespace

Needs half_gcd_needs(std::size_t k, const Crossovers& crossovers) {
  const std::size_t n = 2 * k + 1;
  const std::size_t short_k = std::min(k, std::max(least_halved_limbs, crossovers.half_gcd));
  // A quotient is held while it multiplies the matrix, for which a division's needs suffice.
  Needs steps =
      pair_division_needs(n, crossovers).then(lehmer_needs(2 * short_k + 1, 2 * short_k + 2));
  steps.work = lehmer_work * k;
  if (is_halved(k, crossovers)) {
    const std::size_t half = k - k / 2 + 1;
    const Needs inner = half_gcd_needs(half, crossovers);
    steps = steps.then(matrix_needs(n + k / 2 + 1))
                .then(Needs{half_gcd_limbs(half)}.around(inner.then(matrix_needs(k + half + 2))));
    steps.work = 14 * k + inner.work / half * k;
  }
  return Needs{2 * pair_room(n)}.around(steps);
}

void half_gcd(Matrix& m, const Pair& pair, std::size_t k, Computation& computation) {
  const std::size_t n = 2 * k + 1;
  const std::size_t floor = k + 1;
  Computation::Frame frame(computation);
  Pair top(frame.take(2 * pair_room(n)), n);
  for (std::size_t i = 0; i < 2; ++i) move_limbs(top[i], pair[i].last(n));
  if (!is_above(top, floor)) return;

  if (!is_halved(k, computation.backend().crossovers)) {
    do {
      take_lehmer_steps(top, floor, &m, computation);
    } while (top.size > floor + 1 && divide_above(top, floor, m, computation));
    return;
  }

  half_gcd(m, top, k / 2, computation);
  reduce_by(top, m, never, computation);
  while (top.size > n - k / 2 + 1) {
    if (!divide_above(top, floor, m, computation)) return;
  }
  if (top.size <= floor + 1) return;
  const std::size_t rest = top.size - floor;
  Matrix second = Matrix::identity(frame.take(half_gcd_limbs(rest)));
  half_gcd(second, top, rest, computation);
  multiply_by(m, second, computation);
}

}  // namespace nttmul::detail
