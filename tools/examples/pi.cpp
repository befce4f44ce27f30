// Pi by the Chudnovskys' series and binary splitting. Usage: pi [DIGITS], a million by default.
//
// The series calls nttmul. The root, the division and the printing are GMP's, and
// `nttmul run -- ./pi` speeds those up too.
#include <charconv>
#include <iostream>
#include <nttmul/nttmul.hpp>
#include <string>
#include <string_view>

namespace {

using nttmul::fft_mul;

/// For the terms from `first` to before `last`: p / q is the product of their ratios, and t / q
/// their sum, relative to the term before them.
struct Terms {
  mpz_class p, q, t;
};

Terms sum(unsigned long first, unsigned long last) {
  if (last - first == 1) {
    const mpz_class k = first;
    const mpz_class p = -(6 * k - 5) * (2 * k - 1) * (6 * k - 1);
    return {p, k * k * k * (640320UL * 640320 * 640320 / 24), p * (13591409 + 545140134 * k)};
  }
  const unsigned long middle = (first + last) / 2;
  const Terms left = sum(first, middle);
  const Terms right = sum(middle, last);
  return {fft_mul(left.p, right.p), fft_mul(left.q, right.q),
          fft_mul(left.t, right.q) + fft_mul(left.p, right.t)};
}

/// Pi times 10^digits, to within a few units. Each term gives more than 14 digits.
mpz_class scaled_pi(unsigned long digits) {
  const Terms terms = sum(1, digits / 14 + 2);
  mpz_class square;
  mpz_ui_pow_ui(square.get_mpz_t(), 10, 2 * digits);
  return fft_mul(426880 * sqrt(10005 * square), terms.q) / (13591409 * terms.q + terms.t);
}

}  // namespace

int main(int argc, char** argv) {
  const std::string_view text = argc > 1 ? argv[1] : "1000000";
  unsigned digits = 0;
  if (argc > 2 || std::from_chars(text.begin(), text.end(), digits).ptr != text.end() ||
      digits == 0) {
    std::cerr << "usage: pi [DIGITS], where DIGITS is an integer from 1 up\n";
    return 2;
  }
  constexpr unsigned long guard_digits = 30;
  std::cout << "3." << scaled_pi(digits + guard_digits).get_str().substr(1, digits) << '\n';
}
