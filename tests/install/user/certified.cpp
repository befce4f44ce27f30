// A user's program that needs MPFR and MPFI behind nttmul-certified.
#include <nttmul/certified/fft_float.hpp>

int main() {
  using namespace nttmul::certified;
  const double bound = fft_error_bound<double>(Fma::yes, 8);
  return 23 * 0x1p-53 < bound && bound < 24 * 0x1p-53 ? 0 : 1;
}
