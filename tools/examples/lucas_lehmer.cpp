// Is 2^p - 1 prime? Usage: lucas_lehmer P, for instance 44497.
//
// For p > 2 it is exactly when s -> s^2 - 2, from 4, reaches 0 modulo 2^p - 1 after p - 2 steps.
#include <charconv>
#include <iostream>
#include <nttmul/nttmul.hpp>
#include <string_view>

namespace {

bool is_mersenne_prime(unsigned p) {
  const mpz_class modulus = (mpz_class(1) << p) - 1;
  mpz_class s = 4;
  for (unsigned step = 2; step < p; ++step) {
    s = nttmul::fft_mul(s, s) - 2;
    s = (s & modulus) + (s >> p);  // 2^p = 1
    if (s >= modulus) {
      s -= modulus;
    }
  }
  return p == 2 || s == 0;
}

}  // namespace

int main(int argc, char** argv) {
  const std::string_view text = argc == 2 ? argv[1] : "";
  unsigned p = 0;
  if (std::from_chars(text.begin(), text.end(), p).ptr != text.end() || p < 2) {
    std::cerr << "usage: lucas_lehmer P, where P is an integer from 2 up\n";
    return 2;
  }
  std::cout << "2^" << p << " - 1 is " << (is_mersenne_prime(p) ? "prime\n" : "composite\n");
}
