#include "arithmetic/sequences.hpp"

#include <climits>
#include <string>

#include "integer/crossover.hpp"

namespace nttmul::detail::integer {
namespace {

/// One of the sequences, as arithmetic/sequences.hpp and GMP have it.
template <class... Index>
struct Sequence {
  const char* name;
  std::size_t (*limbs)(Index...);
  Needs (*needs)(Index...);
  LastProduct (*value)(Index..., Computation::Frame&, Computation&);
  void (*by_gmp)(mpz_ptr, Index...);
  std::size_t Crossovers::*crossover;

  void compute(mpz_ptr r, const Request& request, Index... index) const {
    const std::size_t most = limbs(index...);
    if (most > INT_MAX) {
      std::string arguments;
      ((arguments.append(arguments.empty() ? " of " : " and ").append(std::to_string(index))), ...);
      throw_too_large_for_mpz(name + arguments);
    }
    Context context = request.context();
    if (most < context.backend.crossovers.*crossover &&
        request.gmp_may_serve(context, gmp_sequence_limbs(most))) {
      reserve(r, gmp_sequence_room(most));
      return call_gmp(gmp_sequence_limbs(most), [&] { by_gmp(r, index...); });
    }

    Computation computation(context, needs(index...).then({0, most + 2, most}));
    Computation::Frame frame(computation);
    const LastProduct product = value(index..., frame, computation);
    MpzResult result(r, product.limbs(), request, {});
    product.write(result.limbs(), computation);
    computation.finish();
    result.commit(false);
  }
};

}  // namespace

void factorial(mpz_ptr r, unsigned long n, const Request& request) {
  constexpr Sequence<Word> sequence{"the factorial",   factorial_limbs, factorial_needs,
                                    detail::factorial, mpz_fac_ui,      &Crossovers::factorial};
  sequence.compute(r, request, n);
}

void fibonacci(mpz_ptr r, unsigned long n, const Request& request) {
  constexpr Sequence<Word> sequence{
      "the Fibonacci number", fibonacci_limbs, fibonacci_needs,
      detail::fibonacci,      mpz_fib_ui,      &Crossovers::fibonacci};
  sequence.compute(r, request, n);
}

void primorial(mpz_ptr r, unsigned long n, const Request& request) {
  constexpr Sequence<Word> sequence{"the primorial",   primorial_limbs,  primorial_needs,
                                    detail::primorial, mpz_primorial_ui, &Crossovers::primorial};
  sequence.compute(r, request, n);
}

void binomial(mpz_ptr r, unsigned long n, unsigned long k, const Request& request) {
  if (k > n) return set_result(r, 0, false, request);
  k = std::min(k, n - k);
  if (k < 2) return set_result(r, k == 0 ? 1 : n, false, request);
  constexpr Sequence<Word, Word> sequence{
      "the binomial coefficient", binomial_limbs, binomial_needs,
      detail::binomial,           mpz_bin_uiui,   &Crossovers::binomial};
  sequence.compute(r, request, n, k);
}

}  // namespace nttmul::detail::integer
