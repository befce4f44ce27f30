#include "support/trial.hpp"

#include <algorithm>
#include <array>
#include <nttmul/poly.hpp>
#include <utility>

#include "support/child.hpp"

namespace nttmul::test {
namespace {

Limbs gmp_answer(Call call, const Limbs& a, const Limbs& b, std::uint64_t parameter) {
  if (call == Call::cyclic) return gmp_cyclic_product(parameter, a, b);
  if (call == Call::convolution) return gmp_convolution(a, b, parameter);
  return gmp_product(a, call == Call::square ? a : b);
}

void multiply_integers(std::span<mp_limb_t> r, std::array<mpz_class, 3> integers,
                       std::uint64_t choices, const Options& options) {
  mpz_class& a = integers[0];
  mpz_class& b = integers[1];
  mpz_class& product = integers[(choices >> 2) % 3];
  if (choices & 1) a = -a;
  if (choices & 2) b = -b;
  const int sign = sgn(a) * sgn(b);
  fft_mul(product.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t(), options);

  const std::span limbs(mpz_limbs_read(product.get_mpz_t()), mpz_size(product.get_mpz_t()));
  require(sgn(product) == sign && limbs.size() <= r.size() && (limbs.empty() || limbs.back() != 0),
          "the product has the right sign, and no high zero limb");
  std::fill(std::copy(limbs.begin(), limbs.end(), r.begin()), r.end(), 0);
}

}  // namespace

Trial::Trial(Call call, Limbs a, Limbs b, std::uint64_t parameter)
    : call_(call),
      a_(std::move(a)),
      b_(std::move(b)),
      parameter_(parameter),
      expected_(gmp_answer(call, a_, b_, parameter)) {}

void Trial::run_on(std::span<mp_limb_t> r, std::span<const mp_limb_t> a,
                   std::span<const mp_limb_t> b, const Options& options) const {
  switch (call_) {
    case Call::product:
      return fft_mul(r, a, b, options);
    case Call::integers:
      return multiply_integers(r, {to_mpz(a), to_mpz(b), 7}, parameter_, options);
    case Call::square:
      return fft_mul(r, a, a, options);
    case Call::cyclic:
      return cyclic_mul(r, a, b, options);
    case Call::prepared:
      return Prepared(b, parameter_, options).mul(r, a, options);
    case Call::convolution:
      return convolve(r, a, b, parameter_, options);
  }
}

void Trial::check(const Options& options) const {
  constexpr std::ptrdiff_t guard = 9;
  constexpr mp_limb_t dirt = 0xdeadbeefdeadbeef;
  Limbs wanted(expected_.size() + 2 * guard, dirt);
  Limbs written = wanted;
  std::copy(expected_.begin(), expected_.end(), wanted.begin() + guard);
  run(std::span(written).subspan(guard, expected_.size()), options);
  require(written == wanted, "GMP agrees on " + description() + ", threads " +
                                 std::to_string(options.threads) + ", memory limit " +
                                 std::to_string(options.memory_limit));
}

std::string Trial::description() const {
  constexpr std::array names = {"product", "integers", "square",
                                "cyclic",  "prepared", "convolution"};
  return names.at(static_cast<std::size_t>(call_)) + (" " + std::to_string(a_.size())) + " x " +
         std::to_string(b_.size()) + ", parameter " + std::to_string(parameter_);
}

}  // namespace nttmul::test
