#pragma once

#include <nttmul/nttmul.hpp>

namespace nttmul::detail {

/// n!, which must fit an mpz_t.
mpz_class factorial(unsigned long n, const Options& options);

}  // namespace nttmul::detail
