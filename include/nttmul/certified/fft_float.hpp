// The floating-point FFT, the products inside it, and their proved error bounds.
//
// RN rounds to nearest, and u is 2^-24 for float and 2^-53 for double. The bounds assume that the
// rounding mode is to nearest, and that nothing overflows or underflows. All arithmetic is compiled
// into the library, where the caller's compiler flags cannot contract or reorder it.
#pragma once

#if __cplusplus <= 201703L
#error "<nttmul/certified/fft_float.hpp> needs C++20 or later: compile with -std=c++20"
#else

#include <complex>
#include <concepts>
#include <nttmul/nttmul.hpp>
#include <span>
#include <type_traits>
#include <vector>

namespace nttmul::certified {

template <class T>
concept Real = std::same_as<T, float> || std::same_as<T, double>;

/// Whether a transform multiplies by fma_imult or by brent_imult.
enum class Fma : bool { no, yes };

/// (a + ib)(c + id) as RN(RN(ac) - RN(bd)) + i RN(RN(ad) + RN(bc)). Relative error <= sqrt(5) u.
template <Real T>
[[nodiscard]] NTTMUL_API std::complex<T> brent_imult(std::complex<T> z1, std::complex<T> z2);

/// (a + ib)(c + id) as RN(ac - RN(bd)) + i RN(ad + RN(bc)). Relative error <= 2u.
template <Real T>
[[nodiscard]] NTTMUL_API std::complex<T> fma_imult(std::complex<T> z1, std::complex<T> z2);

/// ad - bc by Kahan's algorithm. Relative error <= 2u, however much cancels.
template <Real T>
[[nodiscard]] NTTMUL_API T kahan(T a, T b, T c, T d);

/// The powers of w = exp(-2 pi i / 2^n), each part correctly rounded. They take far longer to
/// compute than a transform does, so keep them. Throws nttmul::Error if n > 30.
template <Real T>
class NTTMUL_API RoundedRoots {
 public:
  explicit RoundedRoots(unsigned n);

  [[nodiscard]] unsigned n() const { return n_; }

  /// w^j for j < 2^n / 2. The other powers are their opposites.
  [[nodiscard]] std::span<const std::complex<T> > powers() const { return powers_; }

 private:
  unsigned n_;
  std::vector<std::complex<T> > powers_;
};

/// Value k is the sum of values[j] w^(jk), computed by the butterflies of algebra::istep.
/// Throws nttmul::Error unless there are 2^w.n() values and the rounding mode is to nearest.
template <Real T>
[[nodiscard]] NTTMUL_API std::vector<std::complex<T> > fft_float(
    Fma fma, const RoundedRoots<T>& w,
    std::type_identity_t<std::span<const std::complex<T> > > values);

/// A bound, rounded upward, on |fft_float - exact| / |exact| in the 2-norm at length 2^n.
/// It examines 2^n / 8 roots. Throws nttmul::Error if n > 30.
template <Real T>
[[nodiscard]] NTTMUL_API double fft_error_bound(Fma fma, unsigned n);

}  // namespace nttmul::certified

#endif
