// The library has no factorial, Fibonacci number or gcd.
#include <nttmul/arithmetic.hpp>

#include "operations.hpp"

namespace nttmul::bench {

std::vector<Operation> operations() {
  using X = Operands&;
  static const mpz_class three = 3;
  const auto product = [](X x) { fft_mul(x.r, x.b, x.c); };
  const auto division = [](X x) { tdiv_qr(x.q, x.r, x.a, x.b); };
  const auto root = [](X x) { sqrtrem(x.q, x.r, x.a); };
  const auto to_text = [](X x) { get_str(x.text.data(), x.text.size(), 10, x.b); };
  const auto from_text = [](X x) { set_str(x.r, x.decimal); };
  return {
      {"mul", product},
      {"sqr", [](X x) { fft_mul(x.r, x.b, x.b); }},
      {"mul_in_place", [](X x) { mpz_set(x.r, x.b), fft_mul(x.r, x.r, x.c); }},
      {"addmul", [](X x) { fft_mul(x.r, x.b, x.c), mpz_add(x.r, x.r, x.a); }},
      {"tdiv_qr", division},
      {"tdiv_q", [](X x) { tdiv_qr(x.q, nullptr, x.a, x.b); }},
      {"fdiv_q", [](X x) { tdiv_qr(x.q, nullptr, x.minus_a, x.b), mpz_sub_ui(x.q, x.q, 1); }},
      {"cdiv_qr",
       [](X x) { tdiv_qr(x.q, x.r, x.a, x.b), mpz_add_ui(x.q, x.q, 1), mpz_sub(x.r, x.r, x.b); }},
      {"mod", [](X x) { tdiv_qr(nullptr, x.r, x.a, x.b); }},
      {"divexact", [](X x) { tdiv_qr(x.q, nullptr, x.multiple, x.b); }},
      {"sqrt", [](X x) { sqrtrem(x.q, nullptr, x.a); }},
      {"sqrtrem", root},
      {"pow_ui", [](X x) { pow_ui(x.r, x.b, 3); }},
      {"ui_pow_ui", [](X x) { pow_ui(x.r, three.get_mpz_t(), x.power_index); }},
      {"powm", [](X x) { powm(x.r, x.c, x.e, x.b); }},
      {"powm_ui", [](X x) { powm(x.r, x.c, three.get_mpz_t(), x.b); }},
      {"get_str", to_text},
      {"out_str", to_text},
      {"set_str", from_text},
      {"set_hex", [](X x) { set_str(x.r, x.decimal, 16); }},
      {"mpn_mul", product},
      {"mpn_tdiv_qr", division},
      {"mpn_divrem", division},
      {"mpn_sqrtrem", root},
      {"mpn_get_str", to_text},
      {"mpn_set_str", from_text},
  };
}

}  // namespace nttmul::bench
