// A user's C++ program: one product, large enough for the transform, its division, and one error,
// whose type must cross the library's boundary.
#include <array>
#include <iostream>
#include <nttmul/arithmetic.hpp>

int main() {
  const mpz_class a = mpz_class::factorial(200'000);
  const mpz_class b = mpz_class::fibonacci(3'000'000);
  const mpz_class product = nttmul::fft_mul(a, b);
  if (product != a * b || nttmul::Divisor(b).tdiv_q(product) != a) return 1;
  std::cout << "residue " << product % 1'000'003 << " on " << nttmul::backend() << '\n';
  try {
    std::array<mp_limb_t, 1> too_short{};
    const std::array<mp_limb_t, 2> operand{1, 2};
    nttmul::fft_mul(too_short, operand, operand);
  } catch (const nttmul::Error& error) {
    return error.status() == NTTMUL_ERROR_ARGUMENT ? 0 : 1;
  }
  return 1;
}
