// A product of matrices transforms each entry once, and adds up in the transform domain: twelve
// transforms for two 2 x 2 matrices, where eight products would take twenty-four. Short entries,
// and those for whose transforms the memory limit has no room, are multiplied one by one.
#include "arithmetic/matrix.hpp"

#include "multiply/cyclic.hpp"
#include "plan/partial.hpp"

namespace nttmul::detail {
namespace {

/// Beyond this ratio of sizes, it is faster to stream the long entries past the short ones.
constexpr std::size_t max_imbalance = 32;

std::optional<Plan> matrix_plan(const MatrixProblem& problem, Computation& computation) {
  const Backend& backend = computation.backend();
  if (!computation.forces_transform() &&
      (problem.short_limbs < backend.crossovers.matrix_transform ||
       problem.limbs > max_imbalance * problem.short_limbs)) {
    return std::nullopt;
  }
  const Context context = computation.context();
  const auto plan = plan_matrices(problem, context.threads(), context.memory_limit(),
                                  backend.tuning, machine_caches());
  return plan && context.allows(plan->total_bytes) ? plan : std::nullopt;
}

void transform(std::span<const Limbs> results, std::span<const ConstLimbs> operands,
               std::size_t rows, const Plan& plan, Computation& computation) {
  computation.step(2 * results.size() * results[0].size(), [&](const Context& context) {
    multiply_matrices_by_plan(results, operands, rows, plan, context);
  });
}

/// Each row of `left` times the first `columns` of `right`, which lists them one after the other.
template <std::size_t Count>
void multiply_rows(Numbers<Count>& left, const std::array<ConstLimbs, 4>& right,
                   std::size_t columns, Computation& computation) {
  constexpr std::size_t rows = Count / 2;
  const std::size_t limbs = left.size + right[0].size();
  const std::size_t size = std::min(left.room, limbs + 1);
  std::array<ConstLimbs, Count + 4> operands;
  std::array<Limbs, Count> results;
  for (std::size_t i = 0; i < Count; ++i) operands[i] = left[i];
  std::ranges::copy(right, operands.begin() + Count);
  for (std::size_t i = 0; i < rows * columns; ++i) {
    results[i] = {left.data[i / columns * 2 + i % columns], size};
  }

  if (const auto plan =
          matrix_plan({rows, columns, std::min(left.size, right[0].size()), limbs}, computation)) {
    transform(std::span(results).first(rows * columns),
              std::span(operands).first(Count + 2 * columns), rows, *plan, computation);
  } else {
    Computation::Frame frame(computation);
    const Limbs term = frame.take(limbs);
    const Pair sums(frame.take(2 * (limbs + 1)), limbs + 1);
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t j = 0; j < columns; ++j) {
        const Limbs sum = sums[j].first(limbs);
        computation.multiply(sum, left[2 * row], right[2 * j]);
        computation.multiply(term, left[2 * row + 1], right[2 * j + 1]);
        sums[j].back() = add(sum, term);
      }
      for (std::size_t j = 0; j < columns; ++j) {
        move_limbs(results[row * columns + j], sums[j].first(size));
      }
    }
  }
  left.size = size;
}

void complement(Limbs x) { mpn_com(x.data(), x.data(), std::ssize(x)); }

/// Modulo B^period - 1 the complement is the negative, so no entry needs a sign:
///   x = m11 a + m01 (-b),   -y = m10 a + m00 (-b).
void reduce_cyclically(Pair& pair, const Matrix& m, const Plan& plan, Computation& computation) {
  const std::size_t period = period_of(plan.shape);
  for (Word* const x : pair.data) fold({x, period}, {x, pair.size});
  pair.size = period;
  complement(pair[1]);
  transform(std::array{pair[0], pair[1]},
            std::array<ConstLimbs, 6>{m[3], m[1], m[2], m[0], pair[0], pair[1]}, 2, plan,
            computation);
  complement(pair[1]);
}

/// Modulo B^pair.size.
void reduce_separately(const Pair& pair, const Matrix& m, Computation& computation) {
  Computation::Frame frame(computation);
  const Numbers<3> terms(frame.take(3 * (pair.size + m.size)), pair.size + m.size);
  const auto size = static_cast<mp_size_t>(pair.size);
  computation.multiply(terms[0], pair[0], m[3]);
  computation.multiply(terms[1], pair[0], m[2]);
  computation.multiply(terms[2], pair[1], m[1]);
  mpn_sub_n(pair.data[0], terms.data[0], terms.data[2], size);
  computation.multiply(terms[2], pair[1], m[0]);
  mpn_sub_n(pair.data[1], terms.data[2], terms.data[1], size);
}

}  // namespace

Matrix Matrix::identity(Limbs limbs, std::size_t first_row) {
  Matrix m(limbs, 1);
  for (std::size_t i = 0; i < 4; ++i) m[i][0] = i % 3 == 0 ? 1 : 0;
  m.first_row = first_row;
  std::ranges::fill(limbs.first(2 * first_row * m.room), 0);
  return m;
}

bool Matrix::is_identity() const { return size == 1 && (*data[1] | *data[2]) == 0; }

Needs matrix_needs(std::size_t limbs) { return {3 * limbs + 2, limbs}; }

void reduce_by(Pair& pair, const Matrix& m, Computation& computation) {
  if (m.is_identity()) return;
  // Each result times any entry of its column is at most one of the pair.
  const auto column = [&](std::size_t j) {
    return std::max(trimmed(m[j]).size(), trimmed(m[2 + j]).size());
  };
  const std::size_t limbs = pair.size + 1 - std::min(column(0), column(1));
  // One more limb keeps the results from B^period - 1, which would be taken for zero.
  if (const auto plan = matrix_plan({2, 1, m.size, limbs + 1, pair.room}, computation)) {
    reduce_cyclically(pair, m, *plan, computation);
    pair.size = limbs;
  } else {
    pair.size = limbs;
    reduce_separately(pair, m, computation);
  }
  pair.trim();
}

void multiply_by(Matrix& m, const Matrix& n, Computation& computation) {
  if (n.is_identity()) return;
  multiply_rows(m, {n[0], n[2], n[1], n[3]}, 2, computation);
  m.trim();
}

void lift_cofactors(Pair& cofactors, const Matrix& m, std::size_t wanted,
                    Computation& computation) {
  if (m.is_identity()) return;
  multiply_rows(cofactors, {m[3], m[2], m[1], m[0]}, wanted, computation);
  if (wanted == 1) cofactors.data[1] = cofactors.data[0];
  cofactors.trim();
}

}  // namespace nttmul::detail
