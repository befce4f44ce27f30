// The paper's product in Z[X]: algebra::fft_mul over complex boxes, from which a coefficient is
// taken only if its box holds exactly one integer. It shares no arithmetic with the fast engine.
//
// Coefficients are listed as for convolve in <nttmul/poly.hpp>. Both functions throw nttmul::Error
// if the transform's length times (precision + 512) would pass 2^29.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/certified/interval_mul.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <nttmul/nttmul.hpp>
#include <optional>
#include <span>
#include <vector>

namespace nttmul::certified {

/// a * b, or nothing if `precision` bits (2 or more) leave a coefficient undecided.
[[nodiscard]] NTTMUL_API std::optional<std::vector<mpz_class> > interval_mul_at(
    std::span<const mpz_class> a, std::span<const mpz_class> b, long precision);

/// a * b, raising the precision until every coefficient is decided. As RingOptions::product, it
/// makes poly_ring work the paper's way.
[[nodiscard]] NTTMUL_API std::vector<mpz_class> interval_mul(std::span<const mpz_class> a,
                                                             std::span<const mpz_class> b);

}  // namespace nttmul::certified

#endif
