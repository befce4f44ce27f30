// The polynomial products of the C++ interface.
#include <nttmul/poly.hpp>

#include "api/checks.hpp"
#include "poly/kronecker.hpp"
#include "poly/modular.hpp"

namespace nttmul {
namespace {

using detail::IntegerArray;

std::size_t product_length(const IntegerArray& a, const IntegerArray& b) {
  detail::check_sizes(a.size, b.size);
  return a.size == 0 || b.size == 0 ? 0 : a.size + b.size - 1;
}

std::span<const std::byte> bytes_of(const IntegerArray& x) {
  return {static_cast<const std::byte*>(x.data), x.size * x.width};
}

}  // namespace

void convolve(std::span<std::uint64_t> r, const IntegerArray& a, const IntegerArray& b,
              std::uint64_t modulus, const Options& options) {
  const std::size_t length = product_length(a, b);
  detail::check_arrays(r, length, bytes_of(a), bytes_of(b));
  detail::with_context(&options, [&](const detail::Context& context) {
    if (!r.empty()) multiply_polynomials(r, a, b, modulus, context);
  });
}

std::vector<std::uint64_t> convolve(const IntegerArray& a, const IntegerArray& b,
                                    std::uint64_t modulus, const Options& options) {
  std::vector<std::uint64_t> r(product_length(a, b));
  convolve(r, a, b, modulus, options);
  return r;
}

void convolve(std::span<std::uint64_t> r, std::span<const std::uint64_t> a,
              std::span<const std::uint64_t> b, std::uint64_t modulus, const Options& options) {
  convolve(r, IntegerArray(a), IntegerArray(b), modulus, options);
}

std::vector<std::uint64_t> convolve(std::span<const std::uint64_t> a,
                                    std::span<const std::uint64_t> b, std::uint64_t modulus,
                                    const Options& options) {
  return convolve(IntegerArray(a), IntegerArray(b), modulus, options);
}

std::vector<mpz_class> convolve(std::span<const mpz_class> a, std::span<const mpz_class> b,
                                const Options& options) {
  return detail::multiply_by_kronecker(a, b, options);
}

}  // namespace nttmul
