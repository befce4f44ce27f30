/* A preloaded library with an mpz_mul and an mpz_sqrtrem that are wrong from 10,000 bits. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <gmp.h>

static void spoil(mpz_ptr result, mpz_srcptr operand) {
  if (mpz_sizeinbase(operand, 2) >= 10000) mpz_combit(result, 77);
}

void mpz_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  void (*right)(mpz_ptr, mpz_srcptr, mpz_srcptr) = NULL;
  *(void**)&right = dlsym(RTLD_NEXT, "__gmpz_mul");
  right(r, a, b);
  spoil(r, a);
}

void mpz_sqrtrem(mpz_ptr root, mpz_ptr remainder, mpz_srcptr a) {
  void (*right)(mpz_ptr, mpz_ptr, mpz_srcptr) = NULL;
  *(void**)&right = dlsym(RTLD_NEXT, "__gmpz_sqrtrem");
  right(root, remainder, a);
  spoil(remainder, a);
}
