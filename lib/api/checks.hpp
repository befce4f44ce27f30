// What every public function checks before it touches anything.
#pragma once

#include <nttmul/nttmul.hpp>
#include <string>

#include "multiply/context.hpp"
#include "runtime/executor.hpp"

namespace nttmul::detail {

[[noreturn, gnu::noinline]] inline void throw_null(const char* name) {
  throw Error(NTTMUL_ERROR_ARGUMENT, std::string(name) + " is a null pointer");
}

[[noreturn, gnu::noinline]] inline void throw_too_large(std::size_t an, std::size_t bn) {
  throw Error(NTTMUL_ERROR_TOO_LARGE, "sizes of " + std::to_string(an) + " and " +
                                          std::to_string(bn) + " are too large: the limit is " +
                                          std::to_string(max_limbs) + " together");
}

[[noreturn, gnu::noinline]] inline void throw_wrong_size(std::size_t given, std::size_t needed) {
  throw Error(NTTMUL_ERROR_ARGUMENT, "the result has size " + std::to_string(given) +
                                         ", but the product needs size " + std::to_string(needed));
}

[[noreturn, gnu::noinline]] inline void throw_overlap() {
  throw Error(NTTMUL_ERROR_OVERLAP, "the result overlaps an operand");
}

inline void check_pointer(const void* pointer, const char* name) {
  if (pointer == nullptr) throw_null(name);
}

inline void check_operands(mpz_srcptr a, mpz_srcptr b) {
  check_pointer(a, "the first operand");
  check_pointer(b, "the second operand");
}

inline void check_sizes(std::size_t an, std::size_t bn) {
  if (an > max_limbs || bn > max_limbs - an) throw_too_large(an, bn);
}

/// An empty span may have any pointer.
template <class T>
void check_arrays(Limbs r, std::size_t r_size, std::span<const T> a, std::span<const T> b) {
  if (r.size() != r_size) throw_wrong_size(r.size(), r_size);
  if (!r.empty()) check_pointer(r.data(), "the result");
  if (!a.empty()) check_pointer(a.data(), "the first operand");
  if (!b.empty()) check_pointer(b.data(), "the second operand");
  if (overlap(r, a) || overlap(r, b)) throw_overlap();
}

inline void check_spans(Limbs r, std::size_t r_size, ConstLimbs a, ConstLimbs b) {
  check_sizes(a.size(), b.size());
  check_arrays(r, r_size, a, b);
}

/// What compute(r) writes to a new integer.
template <class Compute>
mpz_class value_of(const Compute& compute) {
  mpz_class r;
  compute(r.get_mpz_t());
  return r;
}

}  // namespace nttmul::detail
