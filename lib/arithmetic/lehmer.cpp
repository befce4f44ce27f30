#include "arithmetic/lehmer.hpp"

#include "arithmetic/division.hpp"
#include "kernel/euclid.hpp"

namespace nttmul::detail {
namespace {

/// The low word of p x + q y + carry, whose high word becomes the carry. p and q are below 2^63.
inline Word combine(Word p, Word x, Word q, Word y, Word& carry) {
  const DoubleWord sum = DoubleWord{p} * x + DoubleWord{q} * y + carry;
  carry = static_cast<Word>(sum >> 64);
  return static_cast<Word>(sum);
}

/// Modulo B^size, -b is its complement plus one.
void reduce_by(Pair& pair, const WordMatrix& m) {
  const auto [x, y] = pair.data;
  Word x_carry = m.m01;
  Word y_carry = m.m10;
  for (std::size_t i = 0, size = pair.size; i < size; ++i) {
    const Word a = x[i];
    const Word b = y[i];
    x[i] = combine(m.m11, a, m.m01, ~b, x_carry);
    y[i] = combine(m.m00, b, m.m10, ~a, y_carry);
  }
  pair.trim();
}

void multiply_by(Matrix& m, const WordMatrix& n) {
  const std::size_t size = m.size;
  Word carries = 0;
  for (std::size_t row = 2 * m.first_row; row < 4; row += 2) {
    Word* const u = m.data[row];
    Word* const v = m.data[row + 1];
    Word u_carry = 0;
    Word v_carry = 0;
    for (std::size_t i = 0; i < size; ++i) {
      const Word a = u[i];
      const Word b = v[i];
      u[i] = combine(n.m00, a, n.m10, b, u_carry);
      v[i] = combine(n.m01, a, n.m11, b, v_carry);
    }
    u[size] = u_carry;
    v[size] = v_carry;
    carries |= u_carry | v_carry;
  }
  m.size += carries != 0 ? 1 : 0;
}

/// The leading bits of both.
std::array<DoubleWord, 2> windows(const Pair& pair) {
  const std::size_t last = pair.size - 1;
  const int zeros = std::countl_zero(pair[0][last] | pair[1][last]) & 63;
  const auto window = [&](const Word* x) {
    const Word third = last > 1 ? x[last - 2] : 0;
    const DoubleWord top = DoubleWord{x[last]} << 64 | (last > 0 ? x[last - 1] : 0);
    return (top << zeros | third >> 1 >> (63 - zeros)) >> (128 - window_bits);
  };
  return {window(pair.data[0]), window(pair.data[1])};
}

WordMatrix next_step(const Pair& pair) {
  Word x = pair[0][0];
  Word y = pair[1][0];
  if (pair.size == 1 && (x | y) >> 63 == 0) return reduce_words(x, y, 1);
  const auto [a, b] = windows(pair);
  return lehmer_step(a, b, 0).matrix;
}

void take_vector_steps(Pair& pair, std::size_t floor, Matrix* m, Computation& computation) {
  if (const auto [a, b] = windows(pair); !has_lehmer_step(a, b)) return;
  LehmerRun run{pair.data[0], pair.data[1], pair.size, std::max(floor + 1, last_vector_limbs),
                floor};
  if (m != nullptr) {
    run.rows = 2 - m->first_row;
    run.matrix = &m->data[2 * m->first_row];
    run.matrix_size = m->size;
    run.matrix_room = std::min(m->room, m->size + (pair.size - floor) + 1);
  }
  Computation::Frame frame(computation);
  computation.backend().kernels->lehmer(
      run, frame.take(lehmer_scratch_words(run.size, run.matrix_room)).data());
  pair.size = run.size;
  pair.trim();
  if (m == nullptr) return;
  m->size = run.matrix_size;
  m->trim();
}

}  // namespace

Needs lehmer_needs(std::size_t n, std::size_t matrix_room) {
  return {lehmer_scratch_words(n, matrix_room)};
}

void take_lehmer_steps(Pair& pair, std::size_t floor, Matrix* m, Computation& computation) {
  const std::size_t before = pair.size;
  const Backend& backend = computation.backend();
  const bool in_vectors = backend.kernels->lehmer != nullptr && pair.size > last_vector_limbs &&
                          pair.size - floor >= backend.crossovers.vector_lehmer;
  if (in_vectors) take_vector_steps(pair, floor, m, computation);
  while ((floor == 0 || pair.size > floor + 1) && (!in_vectors || pair.size <= last_vector_limbs)) {
    const WordMatrix step = next_step(pair);
    if (step.is_identity()) break;
    reduce_by(pair, step);
    if (m != nullptr) multiply_by(*m, step);
  }
  computation.advance(lehmer_work * (before - pair.size));
}

Needs pair_division_needs(std::size_t n, const Crossovers& crossovers) {
  return Needs{n + 1}.around(any_division_needs(n, crossovers));
}

ConstLimbs divide_pair(Pair& pair, std::size_t which, Computation::Frame& frame,
                       Computation& computation) {
  const ConstLimbs n = trimmed(pair[which]);
  const ConstLimbs d = trimmed(pair[1 - which]);
  if (n.size() < d.size()) return {};
  const Limbs quotient = frame.take(n.size() - d.size() + 1);
  Computation::Frame inner(computation);
  const Limbs remainder = inner.take(d.size());
  divide(quotient, remainder, n, d, computation);
  assign(pair[which], remainder);
  return trimmed(quotient);
}

}  // namespace nttmul::detail
