#include <algorithm>
#include <bit>
#include <cstddef>
#include <nttmul/algebra/fft.hpp>
#include <nttmul/certified/box.hpp>
#include <nttmul/certified/interval_mul.hpp>
#include <string>
#include <utility>

namespace nttmul::certified {
namespace {

/// MPFR aborts when it cannot get memory, so the work is bounded beforehand. An end of an interval
/// takes about 512 bits beside its digits; with four to a box and up to eight lists of boxes alive,
/// the limit stands for 2 GiB.
constexpr long overhead_bits = 512;
constexpr long max_bits = 1L << 29;

long widest(std::span<const mpz_class> p) {
  std::size_t bits = 0;
  for (const mpz_class& coefficient : p) {
    bits = std::max(bits, mpz_sizeinbase(coefficient.get_mpz_t(), 2));
  }
  return static_cast<long>(bits);
}

algebra::Poly<Box> enclose(std::span<const mpz_class> p, long precision) {
  return algebra::Poly<Box>::generate(p.size(),
                                      [&](std::size_t i) { return Box(p[i], precision); });
}

}  // namespace

std::optional<std::vector<mpz_class>> interval_mul_at(std::span<const mpz_class> a,
                                                      std::span<const mpz_class> b,
                                                      long precision) {
  std::vector<mpz_class> product;
  if (a.empty() || b.empty()) {
    return product;
  }
  const std::size_t length = a.size() + b.size() - 1;
  const auto n = static_cast<unsigned>(std::bit_width(length - 1));
  if (precision > (max_bits >> n) - overhead_bits) {
    throw Error(NTTMUL_ERROR_TOO_LARGE, std::to_string(length) + " coefficients at " +
                                            std::to_string(precision) +
                                            " bits exceed the limit of the interval method");
  }
  const Box w = Box::primitive_root(n, precision);
  const algebra::Poly<Box> boxes =
      algebra::fft_mul(n, w, enclose(a, precision), enclose(b, precision));
  for (std::size_t i = 0; i < length; ++i) {
    std::optional<mpz_class> coefficient = boxes[i].only_integer();
    if (!coefficient) {
      return std::nullopt;
    }
    product.push_back(std::move(*coefficient));
  }
  return product;
}

std::vector<mpz_class> interval_mul(std::span<const mpz_class> a, std::span<const mpz_class> b) {
  const long term_bits = widest(a) + widest(b);
  for (long guard_bits = 16;; guard_bits *= 4) {
    if (auto product = interval_mul_at(a, b, term_bits + guard_bits)) {
      return std::move(*product);
    }
  }
}

}  // namespace nttmul::certified
