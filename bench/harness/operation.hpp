// The operations of <nttmul/arithmetic.hpp> on random operands, each beside GMP's way to the same.
#pragma once

#include <nttmul/nttmul.h>

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace nttmul::bench {

/// The calls own their operands and results, and repeat the work `calls` times.
struct Operation {
  std::function<void(const nttmul_options*, std::size_t calls)> ours;
  std::function<void(std::size_t calls)> gmp;
  std::function<bool()> agree;  ///< after both have run
};

/// docs/benchmarks.md says what each does with n limbs.
const std::vector<std::string>& operation_names();
Operation make_operation(const std::string& name, std::size_t n);

/// Quotient and remainder, of any lengths.
Operation make_division(std::size_t qn, std::size_t dn);

/// The limbs of a number of so many decimal digits.
constexpr std::size_t limbs_of_digits(std::size_t digits) { return digits * 1000 / 19266 + 1; }

}  // namespace nttmul::bench
