// Coefficients of any built-in integer type -> words below a modulus m, where 0 is 2^64.
#pragma once

#include <nttmul/poly.hpp>

#include "multiply/context.hpp"

namespace nttmul::detail {

/// For an array of std::uint64_t.
inline ConstLimbs words_of(const IntegerArray& x) {
  return {static_cast<const Word*>(x.data), x.size};
}

/// Whether x holds std::uint64_t below m, and so needs no copy.
bool is_reduced(const IntegerArray& x, Word m);

/// Fills `out` with the residues of the coefficients from x[first] on.
void reduce_into(Limbs out, const IntegerArray& x, std::size_t first, Word m);

}  // namespace nttmul::detail
