/* A user's GMP program, which knows nothing of nttmul. */
#include <gmp.h>

int main(void) {
  mpz_t a, product;
  mpz_inits(a, product, NULL);
  mpz_setbit(a, 1000000);
  mpz_sub_ui(a, a, 1);
  mpz_mul(product, a, a);
  const int right = mpz_popcount(product) == 1000000;
  mpz_clears(a, product, NULL);
  return right ? 0 : 1;
}
