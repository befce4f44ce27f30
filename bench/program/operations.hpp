// The operations that main.cpp times. One program has them by GMP's functions, and the other by
// direct calls of nttmul; the two leave the same results.
#pragma once

#include <gmpxx.h>

#include <string>
#include <vector>

namespace nttmul::bench {

/// For a size of n limbs.
struct Operands {
  explicit Operands(mp_size_t limbs);

  mp_size_t n;
  mpz_t a;  ///< 2n limbs
  mpz_t b;  ///< n limbs, odd, with its top bit set
  mpz_t c;  ///< n limbs
  mpz_t minus_a;
  mpz_t multiple;                     ///< bc
  mpz_t short_multiple;               ///< of a, by a number of n/64 limbs
  mpz_t e;                            ///< an exponent
  unsigned long power_index;          ///< of a power of 3 with about n limbs
  unsigned long factorial_index;      ///< likewise
  std::string decimal;                ///< of about n limbs
  std::vector<unsigned char> digits;  ///< the same as values

  // The results, with room to spare.
  mpz_t q;
  mpz_t r;
  std::string text;
};

struct Operation {
  const char* name;
  void (*run)(Operands& x);
};

std::vector<Operation> operations();

}  // namespace nttmul::bench
