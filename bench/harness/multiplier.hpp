// The instructions that a back end gives to its multiplier, counted from its lanes in lib/backend/.
// Additions and shuffles are left out, and so are the roots that a deep transform derives.
#pragma once

#include <string_view>

#include "plan/codelet.hpp"

namespace nttmul::bench {

/// The fields are for one register. The functions are for one block, or one column of the codelet.
struct MultiplierCounts {
  /// Of avx512ifma, avx512f or avx2. The others count nothing.
  static MultiplierCounts of(std::string_view backend);

  /// Seconds for each instruction, at the machine's throughput.
  [[nodiscard]] double measure_seconds() const;

  [[nodiscard]] double split(int primes) const;
  [[nodiscard]] double forward_columns(int rows) const;
  [[nodiscard]] double inverse_columns(int rows) const;

  /// Of one transform. A pass reduces one value in eight for each of its levels.
  [[nodiscard]] double level() const { return registers * (root / 2 + reduction / 8); }
  [[nodiscard]] double leaves() const { return registers * leaf; }
  [[nodiscard]] double packing() const { return registers * pack; }

  /// The first pass over a packed row, and the last, reduce nothing themselves.
  [[nodiscard]] double row_level() const { return registers * root / 2; }

  /// For all the primes together.
  [[nodiscard]] double crt(int primes) const;

  bool doubles = false;
  int registers = 0;  ///< in a block
  detail::Growth growth{1, detail::lane_bound};
  double root = 0;  ///< a product by a twiddle or a factor
  double reduction = 0;
  double pack = 0;
  double leaf = 0;
};

}  // namespace nttmul::bench
