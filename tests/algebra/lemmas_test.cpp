// Each lemma of the paper about the exact algorithms, under its own name, on random inputs.
#include <algorithm>
#include <array>
#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <cstdint>
#include <nttmul/algebra/fft.hpp>
#include <nttmul/algebra/iterative.hpp>
#include <nttmul/algebra/montgomery.hpp>
#include <random>
#include <stdexcept>

namespace nttmul::algebra {
namespace {

using detail::two_to;

constexpr unsigned max_n = 6;

/// Random values of a field F.
template <class F>
class Sample {
 public:
  explicit Sample(std::uint64_t seed) : random_(seed) {}

  std::size_t up_to(std::size_t bound) { return random_() % (bound + 1); }
  F element() { return F(random_()); }

  /// Any of the primitive roots of order 2^n.
  F root(unsigned n) { return power(F::primitive_root(n), random_() | 1U); }

  /// Half of them have as many coefficients as allowed.
  Poly<F> poly(std::size_t max_size) {
    const std::size_t size = up_to(1) == 0 ? max_size : up_to(max_size);
    return Poly<F>::generate(size, [&](std::size_t) { return element(); });
  }

 private:
  std::mt19937_64 random_;
};

/// Checks property(sample, n) in a small field, where coefficients often vanish, and in a field
/// of the engine's.
template <class Property>
void for_all(Property property) {
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    Sample<Zp<257>> small(seed);
    Sample<Zp<0xffe200000001>> large(seed);
    for (unsigned n = 0; n <= max_n; ++n) {
      BOOST_TEST(property(small, n), "fails modulo 257: seed " << seed << ", n " << n);
      BOOST_TEST(property(large, n), "fails modulo a 48-bit prime: seed " << seed << ", n " << n);
    }
  }
}

template <class R>
Poly<R> x_to(std::size_t n) {
  return Poly<R>::generate(n + 1, [n](std::size_t i) { return R(i == n ? 1 : 0); });
}

/// p(q).
template <class R>
Poly<R> compose(const Poly<R>& p, const Poly<R>& q) {
  Poly<R> result;
  for (std::size_t i = p.size(); i-- > 0;) {
    result = result * q + Poly<R>{p[i]};
  }
  return result;
}

template <class R>
Poly<R> values_at_powers(unsigned n, const R& w, const Poly<R>& p) {
  return Poly<R>::generate(two_to(n), [&](std::size_t i) { return p(power(w, i)); });
}

/// By the definition, unlike is_primitive_root. Gives up past 2^(max_n + 1).
template <class R>
std::size_t order(const R& w) {
  std::size_t k = 1;
  for (R x = w; x != R(1) && k <= two_to(max_n + 1); x = x * w) {
    ++k;
  }
  return k;
}

/// Whether q holds, side by side, the results of fft1(m, w, .) at depth n of p's recursion.
template <class R>
bool all_results_fft1(unsigned n, unsigned m, const R& w, const Poly<R>& p, const Poly<R>& q) {
  if (n == 0) {
    return q == detail::unchecked_fft1(m, w, p);
  }
  return all_results_fft1(n - 1, m, w, even_poly(p), take_poly(two_to(m + n - 1), q)) &&
         all_results_fft1(n - 1, m, w, odd_poly(p), drop_poly(two_to(m + n - 1), q));
}

/// The q of which all_results_fft1 holds.
template <class R>
Poly<R> results_at_depth(unsigned n, unsigned m, const R& w, const Poly<R>& p) {
  if (n == 0) {
    return detail::unchecked_fft1(m, w, p);
  }
  return results_at_depth(n - 1, m, w, even_poly(p)) +
         results_at_depth(n - 1, m, w, odd_poly(p)) * x_to<R>(two_to(m + n - 1));
}

/// Z[i]: a domain that is not a field.
struct Gaussian {
  explicit Gaussian(int real = 0, int imaginary = 0) : re(real), im(imaginary) {}
  friend bool operator==(Gaussian, Gaussian) = default;
  friend Gaussian operator-(Gaussian x) { return Gaussian(-x.re, -x.im); }
  friend Gaussian operator+(Gaussian x, Gaussian y) { return Gaussian(x.re + y.re, x.im + y.im); }
  friend Gaussian operator-(Gaussian x, Gaussian y) { return x + -y; }
  friend Gaussian operator*(Gaussian x, Gaussian y) {
    return Gaussian(x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re);
  }
  int re;
  int im;
};

BOOST_AUTO_TEST_SUITE(lemmas)

BOOST_AUTO_TEST_CASE(prim_exp2nS) {
  for_all([]<class F>(Sample<F>& any, unsigned n) {
    const F w = any.root(n + 1);
    return order(w) == two_to(n + 1) && power(w, two_to(n)) == F(-1);
  });
}

BOOST_AUTO_TEST_CASE(prim_sqr) {
  for_all([](auto& any, unsigned n) { return order(power(any.root(n + 1), 2)) == two_to(n); });
}

BOOST_AUTO_TEST_CASE(poly_even_odd) {
  for_all([]<class F>(Sample<F>& any, unsigned n) {
    const Poly<F> p = any.poly(two_to(n));
    return compose(even_poly(p), x_to<F>(2)) + compose(odd_poly(p), x_to<F>(2)) * x_to<F>(1) == p;
  });
}

BOOST_AUTO_TEST_CASE(fftE) {
  for_all([](auto& any, unsigned n) {
    const auto w = any.root(n);
    const auto p = any.poly(two_to(n));
    return fft(n, w, p) == values_at_powers(n, w, p);
  });
}

BOOST_AUTO_TEST_CASE(fft1E) {
  for_all([](auto& any, unsigned n) {
    const auto w = any.root(n);
    const auto p = any.poly(two_to(n));
    return fft1(n, w, p) == fft(n, w, p);
  });
}

BOOST_AUTO_TEST_CASE(poly_take_drop) {
  for_all([]<class F>(Sample<F>& any, unsigned n) {
    const Poly<F> p = any.poly(two_to(n));
    const std::size_t m = any.up_to(two_to(n) + 2);
    return take_poly(m, p).size() <= m && take_poly(m, p) + drop_poly(m, p) * x_to<F>(m) == p;
  });
}

BOOST_AUTO_TEST_CASE(reverse_polyS) {
  for_all([]<class F>(Sample<F>& any, unsigned n) {
    const Poly<F> p = any.poly(two_to(n + 1));
    return reverse_poly(n + 1, p) ==
           reverse_poly(n, even_poly(p)) + reverse_poly(n, odd_poly(p)) * x_to<F>(two_to(n));
  });
}

BOOST_AUTO_TEST_CASE(all_results_fft1_reverse_poly) {
  for_all([](auto& any, unsigned n) {
    const auto p = any.poly(two_to(n));
    return all_results_fft1(n, 0, any.element(), p, reverse_poly(n, p));
  });
}

BOOST_AUTO_TEST_CASE(all_results_fft1_step) {
  for_all([](auto& any, unsigned levels) {
    const auto m = static_cast<unsigned>(any.up_to(levels));
    const unsigned n = levels - m;
    const auto w = any.element();
    const auto p = any.poly(two_to(m + n + 1));
    const auto q = results_at_depth(m + 1, n, w * w, p);
    return all_results_fft1(m + 1, n, w * w, p, q) &&
           all_results_fft1(m, n + 1, w, p, step(m, n, w, q));
  });
}

BOOST_AUTO_TEST_CASE(take_step) {
  for_all([](auto& any, unsigned levels) {
    const auto m = static_cast<unsigned>(any.up_to(levels));
    const unsigned n = levels - m;
    const std::size_t half = two_to(m + n + 1);
    const auto w = any.element();
    const auto p = any.poly(2 * half);
    return take_poly(half, step(m + 1, n, w, p)) == step(m, n, w, take_poly(half, p));
  });
}

BOOST_AUTO_TEST_CASE(drop_step) {
  for_all([](auto& any, unsigned levels) {
    const auto m = static_cast<unsigned>(any.up_to(levels));
    const unsigned n = levels - m;
    const std::size_t half = two_to(m + n + 1);
    const auto w = any.element();
    const auto p = any.poly(2 * half);
    return drop_poly(half, step(m + 1, n, w, p)) == step(m, n, w, drop_poly(half, p));
  });
}

BOOST_AUTO_TEST_CASE(istep_fft1) {
  for_all([](auto& any, unsigned n) {
    const auto w = any.root(n);
    const auto p = any.poly(two_to(n));
    return istep(n, w, p) == fft1(n, w, p);
  });
}

BOOST_AUTO_TEST_CASE(step1E) {
  for_all([](auto& any, unsigned levels) {
    const auto m = static_cast<unsigned>(any.up_to(levels));
    const auto w = any.element();
    const auto p = any.poly(two_to(levels + 1));
    return step1(m, levels - m, w, p) == step(m, levels - m, w, p);
  });
}

BOOST_AUTO_TEST_CASE(fftK) {
  for_all([](auto& any, unsigned n) {
    const auto w = any.root(n);
    const auto p = any.poly(two_to(n));
    return ifft(n, w, fft(n, w, p)) == p;
  });
}

BOOST_AUTO_TEST_CASE(fft_mul_correct) {
  for_all([](auto& any, unsigned n) {
    const auto p = any.poly(any.up_to(two_to(n) + 1));
    const auto q = any.poly(two_to(n) + 1 - p.size());
    return fft_mul(n, any.root(n), p, q) == p * q;
  });
}

BOOST_AUTO_TEST_CASE(the_papers_examples) {
  using Z = Poly<int>;
  BOOST_CHECK(even_poly(Z{1, 2, 3, 4, 5}) == (Z{1, 3, 5}));
  BOOST_CHECK(odd_poly(Z{1, 2, 3, 4, 5}) == (Z{2, 4}));
  BOOST_CHECK(reverse_poly(3, Z{0, 1, 2, 3, 4, 5, 6, 7}) == (Z{0, 4, 2, 6, 1, 5, 3, 7}));
  BOOST_CHECK((Z{-1, 1} * Z{1, 1}) == (Z{0, 0, 1} - Z{1, 0, 0, 0}));
  BOOST_TEST(digitn(10, 1234, 2) == 2U);
  BOOST_TEST(rdigitn(10, 3, 1234) == 432U);
}

BOOST_AUTO_TEST_CASE(transforms_need_no_division) {
  static_assert(Domain<Gaussian> && !Field<Gaussian>);
  const Gaussian i(0, 1);
  const Poly<Gaussian> p{Gaussian(3, 1), Gaussian(-4, 1), Gaussian(5, -9), Gaussian(2, 6)};
  BOOST_CHECK(fft(2, i, p) == values_at_powers(2, i, p));
  BOOST_CHECK(fft1(2, i, p) == values_at_powers(2, i, p));
  BOOST_CHECK(istep(2, i, p) == values_at_powers(2, i, p));
}

BOOST_AUTO_TEST_CASE(primitivity_agrees_with_its_definition) {
  for (int k = 0; k < 257; ++k) {
    for (unsigned n = 0; n <= max_n; ++n) {
      BOOST_TEST(is_primitive_root(n, Zp<257>(k)) == (order(Zp<257>(k)) == two_to(n)));
    }
  }
}

BOOST_AUTO_TEST_CASE(violated_preconditions_are_errors) {
  using F = Zp<257>;
  const F w = F::primitive_root(2);
  const Poly<F> fits = x_to<F>(3);
  const Poly<F> too_long = x_to<F>(4);
  for (const auto transform : std::array{&fft<F>, &fft1<F>, &istep<F>, &ifft<F>}) {
    BOOST_CHECK_THROW(transform(2, w, too_long), std::length_error);
    BOOST_CHECK_THROW(transform(64, w, fits), std::length_error);
    for (const F wrong : {F(0), F(1), w * w, F::primitive_root(3)}) {
      BOOST_CHECK_THROW(transform(2, wrong, fits), std::invalid_argument);
    }
  }
  BOOST_CHECK_THROW((void)fft_mul(2, w, fits, x_to<F>(1)), std::length_error);
  BOOST_CHECK_THROW((void)fft_mul(2, w * w, fits, x_to<F>(0)), std::invalid_argument);
  BOOST_CHECK_THROW((void)reverse_poly(2, too_long), std::length_error);
  BOOST_CHECK_THROW((void)step(0, 1, w, too_long), std::length_error);
  BOOST_CHECK_THROW((void)step1(0, 1, w, too_long), std::length_error);
  BOOST_CHECK_THROW((void)rdigitn(0, 3, 5), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::algebra
