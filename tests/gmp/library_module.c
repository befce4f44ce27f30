/* A module with the static library in it, which leaves idle threads behind. */
#include <nttmul/nttmul.h>
#include <stdio.h>

int main(int argc, char** argv) {
  enum { limbs = 100000 };
  static mp_limb_t a[limbs] = {1}, r[2 * limbs];
  (void)argv;
  nttmul_set_threads(1 + argc);
  nttmul_mpn_mul(r, a, limbs, a, limbs);
  printf("%lu\n", r[0]);
  return 0;
}
