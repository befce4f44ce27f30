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

struct MatrixPlan {
  Plan plan;
  bool in_turn;  ///< for two results, one after the other: ten transforms in 3/7 of the scratch
};

/// Two results of over `long_limbs` are made in turn, as they are if the memory limit asks for it.
std::optional<MatrixPlan> matrix_plan(MatrixProblem problem, std::size_t long_limbs,
                                      Computation& computation) {
  const Backend& backend = computation.backend();
  if (!computation.forces_transform() &&
      (problem.short_limbs < backend.crossovers.matrix_transform ||
       problem.limbs > max_imbalance * problem.short_limbs)) {
    return std::nullopt;
  }
  const Context context = computation.context();
  const auto attempt = [&](bool in_turn) -> std::optional<MatrixPlan> {
    const auto plan = plan_matrices(problem, context.threads(), context.memory_limit(),
                                    backend.tuning, machine_caches());
    if (!plan || !context.allows(plan->total_bytes)) return std::nullopt;
    return MatrixPlan{*plan, in_turn};
  };
  if (problem.rows * problem.columns != 2) return attempt(false);
  if (const auto at_once = problem.limbs <= long_limbs ? attempt(false) : std::nullopt)
    return at_once;
  problem.rows = problem.columns = 1;
  return attempt(true);
}

/// As multiply_matrices_by_plan.
void transform(std::span<const Limbs> results, std::span<const ConstLimbs> operands,
               std::size_t rows, const MatrixPlan& how, Computation& computation) {
  if (!how.in_turn) {
    return computation.step(2 * results.size() * results[0].size(), [&](const Context& context) {
      multiply_matrices_by_plan(results, operands, rows, how.plan, context);
    });
  }
  const auto make = [&](Limbs result, std::size_t row, std::size_t column) {
    const auto left = operands.subspan(2 * row);
    const auto right = operands.subspan(2 * (rows + column));
    transform({&result, 1}, std::array{left[0], left[1], right[0], right[1]}, 1, {how.plan, false},
              computation);
  };
  Computation::Frame frame(computation);
  const Limbs first = frame.take(results[0].size());
  make(first, 0, 0);
  make(results[1], rows - 1, 2 - rows);
  move_limbs(results[0], first);
}

/// Each row of `left` times the first `columns` of `right`, which lists them one after the other.
template <std::size_t Count>
void multiply_rows(Numbers<Count>& left, const std::array<ConstLimbs, 4>& right,
                   std::size_t columns, std::size_t long_limbs, Computation& computation) {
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

  if (const auto plan = matrix_plan({rows, columns, std::min(left.size, right[0].size()), limbs},
                                    long_limbs, computation)) {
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
void reduce_cyclically(Pair& pair, const Matrix& m, const MatrixPlan& how,
                       Computation& computation) {
  const std::size_t period = period_of(how.plan.shape);
  for (Word* const x : pair.data) fold({x, period}, {x, pair.size});
  pair.size = period;
  complement(pair[1]);
  transform(std::array{pair[0], pair[1]},
            std::array<ConstLimbs, 6>{m[3], m[1], m[2], m[0], pair[0], pair[1]}, 2, how,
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

void reduce_by(Pair& pair, const Matrix& m, std::size_t long_limbs, Computation& computation) {
  if (m.is_identity()) return;
  // Each result times any entry of its column is at most one of the pair.
  const auto column = [&](std::size_t j) {
    return std::max(trimmed(m[j]).size(), trimmed(m[2 + j]).size());
  };
  const std::size_t limbs = pair.size + 1 - std::min(column(0), column(1));
  // One more limb keeps the results from B^period - 1, which would be taken for zero.
  if (const auto plan =
          matrix_plan({2, 1, m.size, limbs + 1, pair.room}, long_limbs, computation)) {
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
  multiply_rows(m, {n[0], n[2], n[1], n[3]}, 2, never, computation);
  m.trim();
}

void lift_cofactors(Pair& cofactors, const Matrix& m, std::size_t wanted, std::size_t long_limbs,
                    Computation& computation) {
  if (m.is_identity()) return;
  multiply_rows(cofactors, {m[3], m[2], m[1], m[0]}, wanted, long_limbs, computation);
  if (wanted == 1) cofactors.data[1] = cofactors.data[0];
  cofactors.trim();
}

}  // namespace nttmul::detail
