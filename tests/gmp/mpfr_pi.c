/* Prints pi as MPFR computes it. Usage: mpfr_pi DIGITS */
#include <stdio.h>
#include <stdlib.h>

/* After stdio.h, so that it declares mpfr_out_str. */
#include <mpfr.h>

int main(int argc, char** argv) {
  const long digits = argc == 2 ? atol(argv[1]) : 100;
  mpfr_t pi;
  mpfr_init2(pi, digits * 10 / 3 + 64);
  mpfr_const_pi(pi, MPFR_RNDN);
  mpfr_out_str(stdout, 10, (size_t)digits, pi, MPFR_RNDZ);
  mpfr_clear(pi);
  mpfr_free_cache();
  return 0;
}
