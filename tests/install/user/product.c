/* A user's C program: one product, large enough for the transform, checked against GMP. */
#include <nttmul/nttmul.h>

int main(void) {
  mpz_t a, b, product, expected;
  mpz_inits(a, b, product, expected, NULL);
  mpz_ui_pow_ui(a, 3, 2000000);
  mpz_ui_pow_ui(b, 7, 1000000);
  mpz_mul(expected, a, b);
  const int right = nttmul_mpz_mul(product, a, b) == NTTMUL_OK && mpz_cmp(product, expected) == 0;
  mpz_clears(a, b, product, expected, NULL);
  return right ? 0 : 1;
}
