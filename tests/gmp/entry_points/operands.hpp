// Random operands, made without any function that the accelerator replaces. GMP's own generator
// is avoided because it multiplies large numbers when it is seeded.
#pragma once

#include <gmp.h>

#include <cstdint>
#include <initializer_list>

inline uint64_t random_state;
inline long most_limbs;

class Integer {
 public:
  Integer(long value = 0) { mpz_init_set_si(z_, value); }
  Integer(const Integer& other) { mpz_init_set(z_, other); }
  Integer& operator=(Integer other) {
    mpz_swap(z_, other);
    return *this;
  }
  ~Integer() { mpz_clear(z_); }

  operator mpz_ptr() { return z_; }
  operator mpz_srcptr() const { return z_; }
  long size() const { return mpz_size(z_); }
  int sign() const { return mpz_sgn(z_); }
  const mp_limb_t* limbs() const { return mpz_limbs_read(z_); }

 private:
  mpz_t z_;
};

uint64_t random_word();
inline long below(long n) { return random_word() % n; }
inline bool one_in(long n) { return below(n) == 0; }
inline long one_of(std::initializer_list<long> all) { return all.begin()[below(all.size())]; }

/// From 0 to `most`, each octave as likely as the next.
long log_uniform(long most);
/// From 0 to `most`: half of them log-uniform, a quarter uniform, a quarter `most` itself.
long random_size(long most = most_limbs);

/// Exactly `limbs` limbs: random bits, long runs, all ones, a power of two, or low zero limbs.
Integer natural(long limbs);
Integer with_random_sign(Integer x);
inline Integer integer(long limbs) { return with_random_sign(natural(limbs)); }

Integer product(const Integer& a, const Integer& b);
Integer plus(Integer a, const Integer& b);
