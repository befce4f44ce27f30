#include <cstdio>

#include "operations.hpp"

namespace nttmul::bench {
namespace {

void limb_division(Operands& x) {
  mpn_tdiv_qr(x.q->_mp_d, x.r->_mp_d, 0, x.a->_mp_d, 2 * x.n, x.b->_mp_d, x.n);
}

void limb_division_in_place(Operands& x) {
  mpn_copyi(x.r->_mp_d, x.a->_mp_d, 2 * x.n);
  x.q->_mp_d[x.n] = mpn_divrem(x.q->_mp_d, 0, x.r->_mp_d, 2 * x.n, x.b->_mp_d, x.n);
}

void limbs_to_digits(Operands& x) {
  mpn_copyi(x.r->_mp_d, x.b->_mp_d, x.n);  // which the call may overwrite
  mpn_get_str(reinterpret_cast<unsigned char*>(x.text.data()), 10, x.r->_mp_d, x.n);
}

void to_stream(Operands& x) {
  static std::FILE* const stream = fmemopen(x.text.data(), x.text.size(), "w");
  std::rewind(stream);
  mpz_out_str(stream, 10, x.b);
  static_cast<void>(std::fflush(stream));
}

}  // namespace

std::vector<Operation> operations() {
  using X = Operands&;
  return {
      {"mul", [](X x) { mpz_mul(x.r, x.b, x.c); }},
      {"sqr", [](X x) { mpz_mul(x.r, x.b, x.b); }},
      {"mul_in_place", [](X x) { mpz_set(x.r, x.b), mpz_mul(x.r, x.r, x.c); }},
      {"addmul", [](X x) { mpz_set(x.r, x.a), mpz_addmul(x.r, x.b, x.c); }},
      {"tdiv_qr", [](X x) { mpz_tdiv_qr(x.q, x.r, x.a, x.b); }},
      {"tdiv_q", [](X x) { mpz_tdiv_q(x.q, x.a, x.b); }},
      {"fdiv_q", [](X x) { mpz_fdiv_q(x.q, x.minus_a, x.b); }},
      {"cdiv_qr", [](X x) { mpz_cdiv_qr(x.q, x.r, x.a, x.b); }},
      {"mod", [](X x) { mpz_mod(x.r, x.a, x.b); }},
      {"divexact", [](X x) { mpz_divexact(x.q, x.multiple, x.b); }},
      {"divexact_short", [](X x) { mpz_divexact(x.q, x.short_multiple, x.a); }},
      {"sqrt", [](X x) { mpz_sqrt(x.q, x.a); }},
      {"sqrtrem", [](X x) { mpz_sqrtrem(x.q, x.r, x.a); }},
      {"pow_ui", [](X x) { mpz_pow_ui(x.r, x.b, 3); }},
      {"ui_pow_ui", [](X x) { mpz_ui_pow_ui(x.r, 3, x.power_index); }},
      {"powm", [](X x) { mpz_powm(x.r, x.c, x.e, x.b); }},
      {"powm_ui", [](X x) { mpz_powm_ui(x.r, x.c, 3, x.b); }},
      {"get_str", [](X x) { mpz_get_str(x.text.data(), 10, x.b); }},
      {"out_str", to_stream},
      {"set_str", [](X x) { mpz_set_str(x.r, x.decimal.c_str(), 10); }},
      {"set_hex", [](X x) { mpz_set_str(x.r, x.decimal.c_str(), 16); }},
      {"fac_ui", [](X x) { mpz_fac_ui(x.r, x.factorial_index); }},
      {"fib_ui", [](X x) { mpz_fib_ui(x.r, 92 * x.n); }},
      {"gcd", [](X x) { mpz_gcd(x.r, x.b, x.c); }},
      {"mpn_mul", [](X x) { mpn_mul(x.r->_mp_d, x.b->_mp_d, x.n, x.c->_mp_d, x.n); }},
      {"mpn_tdiv_qr", limb_division},
      {"mpn_divrem", limb_division_in_place},
      {"mpn_sqrtrem", [](X x) { mpn_sqrtrem(x.q->_mp_d, x.r->_mp_d, x.a->_mp_d, 2 * x.n); }},
      {"mpn_get_str", limbs_to_digits},
      {"mpn_set_str", [](X x) { mpn_set_str(x.r->_mp_d, x.digits.data(), x.digits.size(), 10); }},
  };
}

}  // namespace nttmul::bench
