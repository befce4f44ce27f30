// Checks modulo two random 63-bit primes, which share no arithmetic with the multiplier. A wrong
// n-bit number has at most n / 62 such factors in its error, among more than 2^56 primes.
// Each throws std::runtime_error if it fails.
#pragma once

#include <gmpxx.h>

#include <string_view>

namespace nttmul::command {

void verify_product(const mpz_class& product, const mpz_class& a, const mpz_class& b);

/// That n = qd + r, and that r has the size and the sign that truncation leaves.
void verify_division(const mpz_class& q, const mpz_class& r, const mpz_class& n,
                     const mpz_class& d);

/// That a = s^2 + r, and 0 <= r <= 2s.
void verify_root(const mpz_class& s, const mpz_class& r, const mpz_class& a);

/// The exponent is not negative.
void verify_power(const mpz_class& power, const mpz_class& base, const mpz_class& exponent);

void verify_factorial(const mpz_class& factorial, unsigned long n);

/// That the digits are those of |value|.
void verify_decimal(std::string_view digits, const mpz_class& value);

}  // namespace nttmul::command
