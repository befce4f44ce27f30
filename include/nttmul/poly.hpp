// Polynomial products on the engine of the integer product. Coefficients are listed from X^0 up.
// A product has a.size() + b.size() - 1 of them, and none if either operand is empty.
// Failures are reported as in <nttmul/nttmul.hpp>.
#pragma once

#include <cstdint>
#include <nttmul/nttmul.hpp>
#include <span>
#include <vector>

namespace nttmul {

/// r = a * b modulo `modulus`, where 0 stands for 2^64. a and b need not be reduced; r is.
/// r has exactly the product's length and overlaps neither operand.
NTTMUL_API void convolve(std::span<std::uint64_t> r, std::span<const std::uint64_t> a,
                         std::span<const std::uint64_t> b, std::uint64_t modulus,
                         const Options& options = {});
[[nodiscard]] NTTMUL_API std::vector<std::uint64_t> convolve(std::span<const std::uint64_t> a,
                                                             std::span<const std::uint64_t> b,
                                                             std::uint64_t modulus,
                                                             const Options& options = {});

/// a * b in Z[X].
[[nodiscard]] NTTMUL_API std::vector<mpz_class> convolve(std::span<const mpz_class> a,
                                                         std::span<const mpz_class> b,
                                                         const Options& options = {});

}  // namespace nttmul
