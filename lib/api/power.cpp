// Powers and modular powers, in C++ and C.
#include <nttmul/arithmetic.hpp>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "integer/short_cuts.hpp"

namespace nttmul {
namespace {

using namespace detail;

void raise_integer(mpz_ptr r, mpz_srcptr a, unsigned long e, const Options* options) {
  check_pointer(r, "the result");
  check_pointer(a, "the base");
  integer::power(r, a, e, options);
}

void raise_modulo(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m, const Options* options) {
  check_pointer(r, "the result");
  check_pointer(a, "the base");
  check_pointer(e, "the exponent");
  check_pointer(m, "the modulus");
  integer::modular_power(r, a, e, m, options);
}

}  // namespace

void pow_ui(mpz_ptr r, mpz_srcptr a, unsigned long e, const Options& options) {
  if (has_callbacks(&options) || !short_cut::try_power(r, a, e)) raise_integer(r, a, e, &options);
}

mpz_class pow_ui(const mpz_class& a, unsigned long e, const Options& options) {
  mpz_class r;
  raise_integer(r.get_mpz_t(), a.get_mpz_t(), e, &options);
  return r;
}

void powm(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m, const Options& options) {
  if (has_callbacks(&options) || !short_cut::try_modular_power(r, a, e, m))
    raise_modulo(r, a, e, m, &options);
}

mpz_class powm(const mpz_class& a, const mpz_class& e, const mpz_class& m, const Options& options) {
  mpz_class r;
  raise_modulo(r.get_mpz_t(), a.get_mpz_t(), e.get_mpz_t(), m.get_mpz_t(), &options);
  return r;
}

}  // namespace nttmul

int nttmul_mpz_pow_ui(mpz_ptr r, mpz_srcptr a, unsigned long e, const nttmul_options* options) {
  using namespace nttmul;
  if (options == nullptr && short_cut::try_power(r, a, e)) return NTTMUL_OK;
  return status_with<raise_integer>(options, r, a, e);
}

int nttmul_mpz_powm(mpz_ptr r, mpz_srcptr a, mpz_srcptr e, mpz_srcptr m,
                    const nttmul_options* options) {
  using namespace nttmul;
  if (options == nullptr && short_cut::try_modular_power(r, a, e, m)) return NTTMUL_OK;
  return status_with<raise_modulo>(options, r, a, e, m);
}
