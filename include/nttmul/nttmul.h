/* Exact arithmetic on huge integers: the C interface (C99). Every function is thread safe. */
#ifndef NTTMUL_NTTMUL_H
#define NTTMUL_NTTMUL_H

#include <gmp.h>
#include <stddef.h>
#include <stdint.h>

#if GMP_LIMB_BITS != 64
#error "nttmul needs a GMP with 64-bit limbs"
#endif
#if GMP_NAIL_BITS != 0
#error "nttmul needs a GMP built without nails"
#endif

/* The version of this header. nttmul_version gives that of the library. */
#define NTTMUL_VERSION "1.1.0"
#define NTTMUL_VERSION_MAJOR 1
#define NTTMUL_VERSION_MINOR 1
#define NTTMUL_VERSION_PATCH 0

#define NTTMUL_API __attribute__((visibility("default")))

/* The most limbs that two operands may have together. An mpz_t holds at most 2^31 - 1. */
#define NTTMUL_MAX_LIMBS ((size_t)1 << 34)

/* The same for a product on disk or over MPI: 504 GiB. */
#define NTTMUL_MAX_STAGED_LIMBS ((size_t)126 << 29)

#ifdef __cplusplus
extern "C" {
#endif

/* What the functions below return. After an error the operands and the result are unchanged,
   except that a cancelled call leaves a result of limbs or coefficients unspecified. */
enum nttmul_status {
  NTTMUL_OK = 0,
  NTTMUL_ERROR_ARGUMENT = 1,      /* a null pointer, a negative size, a result of the wrong size */
  NTTMUL_ERROR_OVERLAP = 2,       /* the result overlaps an operand */
  NTTMUL_ERROR_TOO_LARGE = 3,     /* over a stated limit, or more than an mpz_t holds */
  NTTMUL_ERROR_NO_MEMORY = 4,     /* the system or GMP's allocator refused memory */
  NTTMUL_ERROR_MEMORY_LIMIT = 5,  /* memory_limit is less than the call needs */
  NTTMUL_ERROR_CANCELLED = 6,     /* the cancelled callback said so */
  NTTMUL_ERROR_ENVIRONMENT = 7,   /* NTTMUL_BACKEND or NTTMUL_THREADS is unusable */
  NTTMUL_ERROR_DOMAIN = 8,        /* division by zero, a negative radicand, no modular inverse */
  NTTMUL_ERROR_DIGIT = 9,         /* the text is not a number in its base */
  NTTMUL_ERROR_BUFFER = 10,       /* the buffer is too short for the digits */
  NTTMUL_ERROR_IO = 11,           /* a file or a message cannot be read or written */
  NTTMUL_ERROR_VERIFICATION = 12, /* a result failed its check: data was corrupted */
  NTTMUL_ERROR_INTERNAL = 13      /* a fault in the library itself */
};

/* Per-call options; a null pointer means the defaults. Start from NTTMUL_OPTIONS_INIT.
   Both callbacks run on the calling thread, between pieces of work. */
typedef struct nttmul_options {
  size_t struct_size;  /* sizeof(nttmul_options), so that later releases can add fields */
  unsigned threads;    /* the most threads to use; 0 is the process-wide setting */
  size_t memory_limit; /* the most bytes of scratch to use; 0 is no limit */
  int (*cancelled)(void* context);                  /* nonzero stops the call */
  void (*progress)(double fraction, void* context); /* rises to 1 */
  void* context;
} nttmul_options;

#define NTTMUL_OPTIONS_INIT \
  { sizeof(nttmul_options), 0, 0, NULL, NULL, NULL }

/* r = a * b. Any of the three may be the same integer. */
NTTMUL_API int nttmul_mpz_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b);
NTTMUL_API int nttmul_mpz_mul_with(mpz_ptr r, mpz_srcptr a, mpz_srcptr b,
                                   const nttmul_options* options);

/* Writes the an + bn limbs of a * b to r, which must not overlap a or b. */
NTTMUL_API int nttmul_mpn_mul(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn);
NTTMUL_API int nttmul_mpn_mul_with(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn,
                                   const nttmul_options* options);

/* Writes the n limbs of a * b mod 2^(64n) - 1, fully reduced, to r. an and bn may exceed n. */
NTTMUL_API int nttmul_mpn_cyclic_mul(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b,
                                     mp_size_t bn, const nttmul_options* options);

/* The least size from n up at which a cyclic product is efficient. */
NTTMUL_API int nttmul_next_cyclic_size(mp_size_t* size, mp_size_t n);

/* An operand transformed once, for products with others of about other_limbs limbs. Any other
   length works too, more slowly. Many threads may multiply by one prepared operand at once. */
typedef struct nttmul_prepared nttmul_prepared;
NTTMUL_API int nttmul_mpz_prepare(nttmul_prepared** prepared, mpz_srcptr b, mp_size_t other_limbs,
                                  const nttmul_options* options);
NTTMUL_API int nttmul_mpn_prepare(nttmul_prepared** prepared, mp_srcptr b, mp_size_t bn,
                                  mp_size_t other_limbs, const nttmul_options* options);
NTTMUL_API int nttmul_mpz_mul_prepared(mpz_ptr r, mpz_srcptr a, const nttmul_prepared* b,
                                       const nttmul_options* options);
NTTMUL_API int nttmul_mpn_mul_prepared(mp_ptr r, mp_srcptr a, mp_size_t an,
                                       const nttmul_prepared* b, const nttmul_options* options);
NTTMUL_API void nttmul_prepared_free(nttmul_prepared* prepared);

/* Writes the an + bn - 1 coefficients (none if an or bn is 0) of the polynomial product a * b
   modulo `modulus` to r. The modulus 0 stands for 2^64. Inputs need not be reduced. */
NTTMUL_API int nttmul_convolve(uint64_t* r, const uint64_t* a, size_t an, const uint64_t* b,
                               size_t bn, uint64_t modulus, const nttmul_options* options);

/* Replaces the file `result` by the product of the files a and b, with temporary data in the
   directory `scratch`. See mul_files in <nttmul/disk.hpp>. */
NTTMUL_API int nttmul_mul_files(const char* result, const char* a, const char* b,
                                const char* scratch, const nttmul_options* options);

/* The functions from here to nttmul_mpz_sum_of_products have the results, signs and permitted
   aliasing of GMP's. */

/* n = q * d + r, with q rounded towards zero, down or up. Either of q and r may be null. */
NTTMUL_API int nttmul_mpz_tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                                  const nttmul_options* options);
NTTMUL_API int nttmul_mpz_fdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                                  const nttmul_options* options);
NTTMUL_API int nttmul_mpz_cdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                                  const nttmul_options* options);

/* r = n modulo d, from 0 to |d| - 1. */
NTTMUL_API int nttmul_mpz_mod(mpz_ptr r, mpz_srcptr n, mpz_srcptr d, const nttmul_options* options);

/* q = n / d, for a d that divides n. For any other d the value of q is unspecified. */
NTTMUL_API int nttmul_mpz_divexact(mpz_ptr q, mpz_srcptr n, mpz_srcptr d,
                                   const nttmul_options* options);

/* A divisor prepared once for many divisions. Many threads may divide by it at once. */
typedef struct nttmul_divisor nttmul_divisor;
NTTMUL_API int nttmul_mpz_prepare_divisor(nttmul_divisor** divisor, mpz_srcptr d,
                                          const nttmul_options* options);
NTTMUL_API int nttmul_mpz_tdiv_qr_prepared(mpz_ptr q, mpz_ptr r, mpz_srcptr n,
                                           const nttmul_divisor* d, const nttmul_options* options);
NTTMUL_API int nttmul_mpz_fdiv_qr_prepared(mpz_ptr q, mpz_ptr r, mpz_srcptr n,
                                           const nttmul_divisor* d, const nttmul_options* options);
NTTMUL_API int nttmul_mpz_cdiv_qr_prepared(mpz_ptr q, mpz_ptr r, mpz_srcptr n,
                                           const nttmul_divisor* d, const nttmul_options* options);
NTTMUL_API int nttmul_mpz_mod_prepared(mpz_ptr r, mpz_srcptr n, const nttmul_divisor* d,
                                       const nttmul_options* options);
NTTMUL_API int nttmul_mpz_divexact_prepared(mpz_ptr q, mpz_srcptr n, const nttmul_divisor* d,
                                            const nttmul_options* options);
NTTMUL_API void nttmul_divisor_free(nttmul_divisor* divisor);

/* The greatest common divisor and the least common multiple, which are never negative. */
NTTMUL_API int nttmul_mpz_gcd(mpz_ptr g, mpz_srcptr a, mpz_srcptr b, const nttmul_options* options);
NTTMUL_API int nttmul_mpz_lcm(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const nttmul_options* options);

/* g = gcd(a, b) = s * a + t * b. Any of g, s and t may be null. */
NTTMUL_API int nttmul_mpz_gcdext(mpz_ptr g, mpz_ptr s, mpz_ptr t, mpz_srcptr a, mpz_srcptr b,
                                 const nttmul_options* options);

/* r = the inverse of a modulo m, from 0 to |m| - 1. If there is none: NTTMUL_ERROR_DOMAIN. */
NTTMUL_API int nttmul_mpz_invert(mpz_ptr r, mpz_srcptr a, mpz_srcptr m,
                                 const nttmul_options* options);

/* a = s^2 + r, with 0 <= r <= 2s. r may be null. */
NTTMUL_API int nttmul_mpz_sqrtrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a,
                                  const nttmul_options* options);

/* a = s^k + r, with s rounded towards zero. r may be null. */
NTTMUL_API int nttmul_mpz_rootrem(mpz_ptr s, mpz_ptr r, mpz_srcptr a, unsigned long k,
                                  const nttmul_options* options);

/* r = a^e, and r = a^e modulo m, from 0 to |m| - 1. */
NTTMUL_API int nttmul_mpz_pow_ui(mpz_ptr r, mpz_srcptr a, unsigned long e,
                                 const nttmul_options* options);
NTTMUL_API int nttmul_mpz_powm(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m,
                               const nttmul_options* options);

/* n!, the Fibonacci number F(n), the product of the primes up to n, and a binomial coefficient. */
NTTMUL_API int nttmul_mpz_fac_ui(mpz_ptr r, unsigned long n, const nttmul_options* options);
NTTMUL_API int nttmul_mpz_fib_ui(mpz_ptr r, unsigned long n, const nttmul_options* options);
NTTMUL_API int nttmul_mpz_primorial_ui(mpz_ptr r, unsigned long n, const nttmul_options* options);
NTTMUL_API int nttmul_mpz_bin_uiui(mpz_ptr r, unsigned long n, unsigned long k,
                                   const nttmul_options* options);

/* Writes a as a null-terminated string into `size` bytes; mpz_sizeinbase(a, |base|) + 2 are always
   enough. The base is from 2 to 62, or from -2 to -36 for capital letters. */
NTTMUL_API int nttmul_mpz_get_str(char* buffer, size_t size, int base, mpz_srcptr a,
                                  const nttmul_options* options);

/* Reads r from a null-terminated string. The base is from 2 to 62, or 0 to let a prefix choose it.
   After NTTMUL_ERROR_DIGIT, nttmul_last_error_offset says where the bad character is. */
NTTMUL_API int nttmul_mpz_set_str(mpz_ptr r, const char* text, int base,
                                  const nttmul_options* options);

/* r = the product of `count` factors. */
NTTMUL_API int nttmul_mpz_product(mpz_ptr r, const mpz_srcptr* factors, size_t count,
                                  const nttmul_options* options);

/* r = the sum of `count` terms, each a * b, or its negative if `subtract` is nonzero. */
typedef struct nttmul_summand {
  mpz_srcptr a;
  mpz_srcptr b;
  int subtract;
} nttmul_summand;
NTTMUL_API int nttmul_mpz_sum_of_products(mpz_ptr r, const nttmul_summand* terms, size_t count,
                                          const nttmul_options* options);

/* The most bytes that an an x bn product takes beside its operands and its result. */
NTTMUL_API int nttmul_scratch_bytes(size_t* bytes, mp_size_t an, mp_size_t bn,
                                    const nttmul_options* options);

/* Returns the scratch, tables and threads that are kept between calls to the system. */
NTTMUL_API void nttmul_release_memory(void);

/* The process-wide number of threads: NTTMUL_THREADS or 1, until set. Setting 0 restores that. */
NTTMUL_API void nttmul_set_threads(unsigned threads);
NTTMUL_API int nttmul_threads(unsigned* threads);

/* The back end in use: "avx512ifma", "avx512f", "avx2", "neon" or "portable". */
NTTMUL_API int nttmul_backend(const char** name);

NTTMUL_API const char* nttmul_version(void);

/* What a status means. */
NTTMUL_API const char* nttmul_strerror(int status);

/* This thread's latest error in full, with its figures; valid until the thread's next error. */
NTTMUL_API const char* nttmul_last_error(void);

/* If that error is NTTMUL_ERROR_DIGIT, the bytes of text before the bad character; otherwise 0. */
NTTMUL_API size_t nttmul_last_error_offset(void);

#ifdef __cplusplus
}
#endif

#endif
