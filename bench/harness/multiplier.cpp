#include "harness/multiplier.hpp"

#include "harness/limits.hpp"
#include "plan/layout.hpp"

namespace nttmul::bench {
namespace {

using namespace detail;

/// A leaf is a product by its root, eight products of two halves, and Montgomery's reduction.
constexpr MultiplierCounts ifma{.doubles = false,
                                .registers = 1,
                                .growth = integer_growth,
                                .root = 3,
                                .reduction = 0,
                                .pack = 2,
                                .leaf = 3 + 8 * 2 + 2};

/// A leaf is a product by its root, products of two instructions each, and three reductions: of a
/// term, a multiplier and the sum.
constexpr MultiplierCounts in_doubles(int registers, double leaf_products) {
  return {.doubles = true,
          .registers = registers,
          .growth = double_growth,
          .root = 4,
          .reduction = 2,
          .pack = 2,
          .leaf = 4 + leaf_products * 2 + 3 * 2};
}

double count_in(const Codelet& codelet, const MultiplierCounts& counts) {
  double count = 0;
  for (int i = 0; i < codelet.size(); ++i) {
    const Op op = codelet[i].op;
    if (op == Op::mul || op == Op::butterfly) count += counts.root;
    if (op == Op::mul_one || op == Op::reduce || op == Op::reduce_biased) count += counts.reduction;
  }
  return counts.registers * count;
}

/// Of L::dot.
double dot(int terms, const MultiplierCounts& counts) {
  if (!counts.doubles) return 2 * terms + 1;
  if (terms > 2) return 2 * terms + 2 * counts.reduction;
  return terms * counts.root + (terms - 1) * counts.reduction;
}

}  // namespace

MultiplierCounts MultiplierCounts::of(std::string_view backend) {
  if (backend == "avx512ifma") return ifma;
  if (backend == "avx512f") return in_doubles(1, 8);
  if (backend == "avx2") return in_doubles(2, 6);  // three quarters of the leaf's matrix
  return {};
}

double MultiplierCounts::measure_seconds() const {
  if (registers == 0) return 0;
  if (!doubles) return seconds_per(Instruction::ifma);
  return seconds_per(registers == 1 ? Instruction::fma512 : Instruction::fma256);
}

double MultiplierCounts::split(int primes) const {
  return registers * root * (digits_for(primes) - 1);
}

double MultiplierCounts::forward_columns(int rows) const {
  return count_in(Codelet::forward(even_rows(rows), even_rows(rows) / 2, growth), *this);
}

double MultiplierCounts::inverse_columns(int rows) const {
  return count_in(Codelet::inverse(rows), *this);
}

double MultiplierCounts::crt(int primes) const {
  double count = doubles ? radix_digits(primes, primes - 1) : 0;  // L::column
  for (int t = 0; t < primes; ++t) count += dot(t + 1, *this) + 2 * radix_digits(primes, t);
  return registers * count;
}

}  // namespace nttmul::bench
