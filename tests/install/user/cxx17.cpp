// A user's C++17 program, which must be compiled as C++17, with the mpz and mpz_class interface.
#include <nttmul/arithmetic.hpp>
#include <nttmul/disk.hpp>

static_assert(__cplusplus == 201703L, "nttmul has changed the project's standard");

int main() {
  const mpz_class a = nttmul::pow_ui(3, 200'000);
  const mpz_class b = a + 2;
  nttmul::Options options;
  options.threads = 2;
  mpz_class product;
  nttmul::fft_mul(product.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t(), options);
  const bool right = product == a * b && nttmul::Prepared(a, 5000).mul(b) == product &&
                     nttmul::Divisor(b).tdiv_q(product) == a && nttmul::sqrt(product) == a &&
                     nttmul::set_str(nttmul::get_str(product)) == product &&
                     nttmul::sum_of_products({{a, b}, {a, a, true}}) == 2 * a &&
                     nttmul::gcd(product, a * 2) == a && nttmul::product({a, a + 2}) == product;
  return right ? 0 : 1;
}
