// The value of an integer expression, for `nttmul calc`. It is no part of the library's interface,
// and leaves a lack of memory in GMP to the program's allocator.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <nttmul/nttmul.hpp>
#include <string>
#include <string_view>

#include "expression/calc_step.hpp"

namespace nttmul::detail {

struct CalcOptions {
  Options arithmetic{};  ///< for every operation

  std::size_t max_bytes = SIZE_MAX;  ///< for the values and the scratch held at one time
  std::string max_bytes_name = "the limit";
  double output_factor = 0;  ///< what the caller then needs beside the result, for each byte of it

  /// The integer in a file. It is asked once for each name, with the offset of its first use.
  std::function<mpz_class(std::string_view name, std::size_t offset)> read{};

  /// Told of each operation on large numbers, before it starts.
  std::function<void(Operation)> starting{};

  /// Shown each operation once it is done, with its rest.
  std::function<void(const Step&)> verify{};
};

/// Throws ExpressionError for text that is malformed, has no value, or is too large. What the
/// callbacks throw passes on.
mpz_class calculate(std::string_view text, const CalcOptions& options);

}  // namespace nttmul::detail
