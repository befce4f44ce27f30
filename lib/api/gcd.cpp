// Common divisors and multiples, and inverses, in C++ and C.
#include <nttmul/number_theory.hpp>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "integer/short_cuts.hpp"

namespace nttmul {
namespace {

using namespace detail;

/// Own, which is integer::gcd or integer::lcm, or Gmp's function of that name.
template <auto Own, auto Gmp>
void of_two(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const Options* options) {
  if (!has_callbacks(options) && short_cut::serves_gcd({r}, a, b)) return Gmp(r, a, b);
  check_pointer(r, "the result");
  check_operands(a, b);
  Own(r, a, b, options);
}

void find_cofactors(mpz_ptr g, mpz_ptr s, mpz_ptr t, mpz_srcptr a, mpz_srcptr b,
                    const Options* options) {
  check_operands(a, b);
  integer::extended_gcd(g, s, t, a, b, options);
}

void find_inverse(mpz_ptr r, mpz_srcptr a, mpz_srcptr m, const Options* options) {
  check_pointer(r, "the result");
  check_pointer(a, "the operand");
  check_pointer(m, "the modulus");
  const bool is_small = !has_callbacks(options) && short_cut::serves_gcd({r}, a, m);
  if (is_small ? mpz_invert(r, a, m) == 0 : !integer::invert(r, a, m, options)) {
    throw Error(NTTMUL_ERROR_DOMAIN,
                "no inverse: the operand and the modulus have a common factor");
  }
}

}  // namespace

void gcd(IntegerResult g, const IntegerOperand& a, const IntegerOperand& b,
         const Options& options) {
  of_two<integer::gcd, mpz_gcd>(g.get(), a.get(), b.get(), &options);
}

void lcm(IntegerResult r, const IntegerOperand& a, const IntegerOperand& b,
         const Options& options) {
  of_two<integer::lcm, mpz_lcm>(r.get(), a.get(), b.get(), &options);
}

void gcdext(IntegerResult g, IntegerResult s, IntegerResult t, const IntegerOperand& a,
            const IntegerOperand& b, const Options& options) {
  find_cofactors(g.get(), s.get(), t.get(), a.get(), b.get(), &options);
}

void invert(IntegerResult r, const IntegerOperand& a, const IntegerOperand& m,
            const Options& options) {
  find_inverse(r.get(), a.get(), m.get(), &options);
}

}  // namespace nttmul

int nttmul_mpz_gcd(mpz_ptr g, mpz_srcptr a, mpz_srcptr b, const nttmul_options* options) {
  using namespace nttmul;
  return status_with<of_two<integer::gcd, mpz_gcd>>(options, g, a, b);
}

int nttmul_mpz_lcm(mpz_ptr r, mpz_srcptr a, mpz_srcptr b, const nttmul_options* options) {
  using namespace nttmul;
  return status_with<of_two<integer::lcm, mpz_lcm>>(options, r, a, b);
}

int nttmul_mpz_gcdext(mpz_ptr g, mpz_ptr s, mpz_ptr t, mpz_srcptr a, mpz_srcptr b,
                      const nttmul_options* options) {
  using namespace nttmul;
  return status_with<find_cofactors>(options, g, s, t, a, b);
}

int nttmul_mpz_invert(mpz_ptr r, mpz_srcptr a, mpz_srcptr m, const nttmul_options* options) {
  using namespace nttmul;
  return status_with<find_inverse>(options, r, a, m);
}
