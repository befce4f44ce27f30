// Checks modulo two random 63-bit primes, which share no arithmetic with the multiplier. A wrong
// n-bit number has at most n / 62 such factors in its error, among more than 2^56 primes.
// Each throws std::runtime_error if it fails.
#pragma once

#include <gmpxx.h>

#include <span>

namespace nttmul::command {

void verify_product(const mpz_class& product, const mpz_class& a, const mpz_class& b);

/// That the digits, most significant first, are those of |value|. Each is a value or a character.
void verify_decimal(std::span<const unsigned char> digits, const mpz_class& value);

}  // namespace nttmul::command
