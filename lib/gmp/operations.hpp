// The work of the replaced functions, with their arguments. Each returns false or nothing, having
// changed nothing, where GMP should do it: GMP is faster, memory ran out, or it is an error.
//
// An mpz_t that has as much room as GMP would want keeps its limbs. They may not be the heap's:
// GMP itself passes integers that lie on its stack. The old size of a result may be garbage.
#pragma once

#include <gmp.h>

#include <cstddef>
#include <cstdio>
#include <optional>

#include "integer/integer.hpp"

namespace nttmul::detail::take {

using integer::Rounding;

inline Request in_place() { return {nullptr, Storage::kept}; }

// ---- products.cpp ----

std::optional<mp_limb_t> limb_product(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b,
                                      mp_size_t bn);

/// The min(n, an + bn) limbs of a * b mod 2^(64n) - 1. As in GMP, the result is 0 only if an
/// operand is: any other multiple of the modulus comes out as the modulus.
bool wrapped_product(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn);

/// The size for a wrapped product of at least n limbs, which the code at `caller` asks for.
std::optional<mp_size_t> wrapped_size(mp_size_t n, const void* caller);

bool product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b);
bool add_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b);
bool subtract_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b);

// ---- divisions.cpp ----

/// Either of q and r may be null.
bool division(Rounding rounding, mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d);

bool limb_division(mp_ptr q, mp_ptr r, mp_size_t fraction_limbs, mp_srcptr n, mp_size_t nn,
                   mp_srcptr d, mp_size_t dn);
std::optional<mp_limb_t> limb_division_in_place(mp_ptr q, mp_size_t fraction_limbs, mp_ptr n,
                                                mp_size_t nn, mp_srcptr d, mp_size_t dn);

// ---- roots.cpp ----

bool root(mpz_ptr s, mpz_srcptr a);
bool root_and_remainder(mpz_ptr s, mpz_ptr r, mpz_srcptr a);
std::optional<mp_size_t> limb_root(mp_ptr s, mp_ptr r, mp_srcptr a, mp_size_t an);

// ---- powers.cpp ----

bool power(mpz_ptr r, mpz_srcptr a, unsigned long e);
bool word_power(mpz_ptr r, unsigned long a, unsigned long e);
bool modular_power(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m);
bool modular_word_power(mpz_ptr r, mpz_srcptr a, unsigned long e, mpz_srcptr m);
bool factorial(mpz_ptr r, unsigned long n);
bool fibonacci(mpz_ptr r, unsigned long n);

// ---- conversions.cpp ----

std::optional<char*> to_text(char* buffer, int base, mpz_srcptr a);
std::optional<std::size_t> to_stream(std::FILE* stream, int base, mpz_srcptr a);
std::optional<int> from_text(mpz_ptr r, const char* text, int base);
std::optional<std::size_t> limbs_to_digits(unsigned char* digits, int base, mp_ptr a, mp_size_t an);
std::optional<mp_size_t> limbs_from_digits(mp_ptr r, const unsigned char* digits, std::size_t count,
                                           int base);

}  // namespace nttmul::detail::take
