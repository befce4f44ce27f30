#include "multiply/polynomial.hpp"

#include <nttmul/poly.hpp>

#include "api/checks.hpp"

namespace nttmul {
namespace {

std::size_t product_length(detail::ConstLimbs a, detail::ConstLimbs b) {
  detail::check_sizes(a.size(), b.size());
  return a.empty() || b.empty() ? 0 : a.size() + b.size() - 1;
}

}  // namespace

void convolve(std::span<std::uint64_t> r, std::span<const std::uint64_t> a,
              std::span<const std::uint64_t> b, std::uint64_t modulus, const Options& options) {
  detail::check_spans(r, product_length(a, b), a, b);
  detail::with_context(&options, [&](const detail::Context& context) {
    if (!r.empty()) multiply_polynomials(r, a, b, modulus, context);
  });
}

std::vector<std::uint64_t> convolve(std::span<const std::uint64_t> a,
                                    std::span<const std::uint64_t> b, std::uint64_t modulus,
                                    const Options& options) {
  std::vector<std::uint64_t> r(product_length(a, b));
  convolve(r, a, b, modulus, options);
  return r;
}

}  // namespace nttmul
