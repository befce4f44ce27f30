// Every operator here is one rounding, in the order written: meson.build has the flags for that.
#include <cfenv>
#include <cfloat>
#include <cmath>
#include <cstddef>
#include <nttmul/algebra/iterative.hpp>
#include <nttmul/certified/fft_float.hpp>
#include <string>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "the error bounds need each operation rounded once, to its own type"
#endif

namespace nttmul::certified {

template <Real T>
std::complex<T> brent_imult(std::complex<T> z1, std::complex<T> z2) {
  return {z1.real() * z2.real() - z1.imag() * z2.imag(),
          z1.real() * z2.imag() + z1.imag() * z2.real()};
}

template <Real T>
std::complex<T> fma_imult(std::complex<T> z1, std::complex<T> z2) {
  return {std::fma(z1.real(), z2.real(), -(z1.imag() * z2.imag())),
          std::fma(z1.real(), z2.imag(), z1.imag() * z2.real())};
}

template <Real T>
T kahan(T a, T b, T c, T d) {
  const T w = b * c;
  const T e = std::fma(-b, c, w);
  const T f = std::fma(a, d, -w);
  return f + e;
}

// std::complex's own operators are avoided: the linker may take the caller's copy of them.
template <Real T>
std::vector<std::complex<T>> fft_float(
    Fma fma, const RoundedRoots<T>& w,
    std::type_identity_t<std::span<const std::complex<T>>> values) {
  const std::size_t length = std::size_t{1} << w.n();
  if (values.size() != length) {
    throw Error(NTTMUL_ERROR_ARGUMENT, "these roots transform " + std::to_string(length) +
                                           " values, not " + std::to_string(values.size()));
  }
  if (std::fegetround() != FE_TONEAREST) {
    throw Error(NTTMUL_ERROR_ARGUMENT, "fft_float needs the rounding mode to be to nearest");
  }
  std::vector<std::complex<T>> result(length);
  for (std::size_t i = 0; i < length; ++i) {
    result[i] = values[algebra::rdigitn(2, w.n(), i)];
  }
  for (std::size_t half = 1; half < length; half *= 2) {
    const std::size_t stride = length / (2 * half);
    for (std::size_t block = 0; block < length; block += 2 * half) {
      for (std::size_t j = 0; j < half; ++j) {
        const std::complex<T> root = w.powers()[j * stride];
        const std::complex<T> x = result[block + j];
        const std::complex<T> y = result[block + half + j];
        const std::complex<T> t = fma == Fma::yes ? fma_imult(y, root) : brent_imult(y, root);
        result[block + j] = {x.real() + t.real(), x.imag() + t.imag()};
        result[block + half + j] = {x.real() - t.real(), x.imag() - t.imag()};
      }
    }
  }
  return result;
}

template std::complex<float> brent_imult(std::complex<float>, std::complex<float>);
template std::complex<double> brent_imult(std::complex<double>, std::complex<double>);
template std::complex<float> fma_imult(std::complex<float>, std::complex<float>);
template std::complex<double> fma_imult(std::complex<double>, std::complex<double>);
template float kahan(float, float, float, float);
template double kahan(double, double, double, double);
template std::vector<std::complex<float>> fft_float(Fma, const RoundedRoots<float>&,
                                                    std::span<const std::complex<float>>);
template std::vector<std::complex<double>> fft_float(Fma, const RoundedRoots<double>&,
                                                     std::span<const std::complex<double>>);

}  // namespace nttmul::certified
