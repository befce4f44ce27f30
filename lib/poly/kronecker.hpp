// Products in Z[X].
#pragma once

#include <nttmul/nttmul.hpp>
#include <span>
#include <vector>

namespace nttmul::detail {

/// a * b, which has no coefficients if either has none.
std::vector<mpz_class> multiply_by_kronecker(std::span<const mpz_class> a,
                                             std::span<const mpz_class> b, const Options& options);

}  // namespace nttmul::detail
