/* A program that knows only GMP. It prints a digest of each result, to be compared with and
   without the accelerator. Usage: client product|fed|starved|gcd|operations SEED ROUNDS */
#define _XOPEN_SOURCE 700

#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static gmp_randstate_t source;

static void show(const char* name, mpz_srcptr x) {
  printf("%s %zu %lu\n", name, mpz_size(x), mpz_fdiv_ui(x, 0xffffffffffffffc5));
}

/* GMP sizes its callers' scratch by next_size, so every block ends in a guard. */
static const char guard[32] = "no write reaches these bytes";

static void* guarded_allocate(size_t size) {
  char* block = malloc(size + sizeof guard);
  memset(block, 0xa5, size);
  memcpy(block + size, guard, sizeof guard);
  return block;
}

static void guarded_free(void* block, size_t size) {
  if (memcmp((char*)block + size, guard, sizeof guard) != 0) {
    fputs("a write went past a block\n", stderr);
    abort();
  }
  free(block);
}

static void* guarded_reallocate(void* old, size_t old_size, size_t size) {
  void* block = memcpy(guarded_allocate(size), old, old_size < size ? old_size : size);
  guarded_free(old, old_size);
  return block;
}

/* Random bits, long runs, or 2^n - 1, whose wrapped products are often multiples of the modulus. */
static void draw(mpz_ptr x, unsigned long limbs) {
  const unsigned long bits = 64 * limbs;
  const unsigned long kind = gmp_urandomm_ui(source, 5);
  (kind < 2 ? mpz_urandomb : mpz_rrandomb)(x, source, bits);
  if (kind == 4) {
    mpz_ui_pow_ui(x, 2, bits);
    mpz_sub_ui(x, x, 1);
  }
  mpz_setbit(x, bits - 1);
}

/* An integer with no room, whose size is garbage. GMP does not read that of a result. */
static mpz_ptr spoilt(mpz_ptr x) {
  mpz_realloc2(x, 1);
  x->_mp_size = 1 << 28;
  return x;
}

/* Between them these reach every caller of GMP's wrapped product. */
static void operations(unsigned long most_limbs) {
  mpz_t a, b, c, q, r;
  mpz_inits(a, b, c, q, r, NULL);
  draw(a, 1 + gmp_urandomm_ui(source, most_limbs));
  draw(b, 1 + gmp_urandomm_ui(source, most_limbs));
  mpz_mul(spoilt(c), a, b), show("mul", c);
  mpz_divexact(spoilt(q), c, b), show("divexact", q);
  printf("divisible %d\n", mpz_divisible_p(c, a) != 0);
  mpz_tdiv_qr(spoilt(q), spoilt(r), c, a), show("exact quotient", q), show("no remainder", r);
  draw(c, mpz_size(c));
  mpz_tdiv_qr(q, r, c, a), show("quotient", q), show("remainder", r);
  mpz_tdiv_q(q, c, b), show("quotient alone", q);
  mpz_sqrtrem(spoilt(q), spoilt(r), c), show("root", q), show("root's remainder", r);
  mpz_gcdext(q, r, NULL, a, b), show("gcd", q), show("cofactor", r);
  mpz_set_ui(q, 3), mpz_setbit(q, 21);
  mpz_powm(spoilt(r), a, q, b), show("powm", r);
  char* text = mpz_get_str(NULL, 10, c);
  mpz_set_str(spoilt(q), text, 10), show("decimal", q);
  guarded_free(text, strlen(text) + 1);
  mpz_mul(a, a, a), show("square", a);
  mpz_clears(a, b, c, q, r, NULL);
}

/* Memory set aside for GMP before the address space runs out. Blocks are never reused. */
static char* reserve;

static void* from_reserve(size_t size) {
  void* block = reserve;
  reserve += (size + 15) / 16 * 16;
  return block;
}

static void keep(void* block, size_t size) { (void)block, (void)size; }

static void starve(void) {
  static char memory[128 << 20];
  const struct rlimit none = {1 << 20, 1 << 20};
  reserve = memory;
  mp_set_memory_functions(from_reserve, NULL, keep);
  if (setrlimit(RLIMIT_AS, &none) != 0) {
    abort();
  }
}

/* One product, or a gcd. In two modes a square comes first, and in one there is no memory but
 * GMP's. */
static void product(const char* mode) {
  mpz_t a, b, c;
  mpz_inits(a, b, NULL);
  mpz_init2(c, 64 * 200000);
  mpz_urandomb(a, source, 64 * 100000);
  mpz_urandomb(b, source, 64 * 90000);
  const int starved = strcmp(mode, "starved") == 0;
  if (starved) {
    starve();
  }
  if (starved || strcmp(mode, "fed") == 0) {
    mpz_mul(c, a, a), show("square", c);
  }
  (strcmp(mode, "gcd") == 0 ? mpz_gcd : mpz_mul)(c, a, b), show("result", c);
  mpz_clears(a, b, c, NULL);
}

int main(int argc, char** argv) {
  const char* mode = argc > 1 ? argv[1] : "product";
  if (strcmp(mode, "operations") == 0 && argc == 4) {
    mp_set_memory_functions(guarded_allocate, guarded_reallocate, guarded_free);
    gmp_randinit_default(source);
    gmp_randseed_ui(source, strtoul(argv[2], NULL, 10));
    for (int round = atoi(argv[3]); round > 0; --round) {
      operations(24000 >> round % 8);
    }
  } else {
    gmp_randinit_default(source);
    product(mode);
  }
  gmp_randclear(source);
  return 0;
}
