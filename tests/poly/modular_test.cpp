// Polynomial products modulo m, on every back end.
#include "poly/modular.hpp"

#include <boost/test/unit_test.hpp>
#include <nttmul/algebra/fft.hpp>
#include <nttmul/algebra/montgomery.hpp>
#include <vector>

#include "poly/plan.hpp"
#include "support/routes.hpp"

namespace nttmul::test {
namespace {

using detail::DoubleWord;

Word reduce(DoubleWord x, Word m) { return static_cast<Word>(m == 0 ? x : x % m); }

Limbs reduced(Limbs a, Word m) {
  for (Word& c : a) c = reduce(c, m);
  return a;
}

Limbs schoolbook(const Limbs& a, const Limbs& b, Word m) {
  Limbs r(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j)
      r[i + j] = reduce(DoubleWord{a[i]} * b[j] + r[i + j], m);
  }
  return r;
}

void check(const Limbs& a, const Limbs& b, Word m, const Limbs& expected,
           const std::vector<Context>& routes = forced_routes()) {
  for (const Context& route : routes) {
    BOOST_TEST_INFO("modulo " << m);
    require_writes(expected, route, a.size(), b.size(),
                   [&](std::span<Word> r) { detail::multiply_polynomials(r, a, b, m, route); });
  }
}

void check_by_schoolbook(const Limbs& a, const Limbs& b, Word m) {
  check(a, b, m, schoolbook(a, b, m), every_route());
}

/// Reduced, unreduced and squared.
void check_modulus(Word m, std::size_t longest) {
  const Limbs a = random_limbs(log_uniform(1, longest));
  const Limbs b = any_limbs(uniform(1, longest));
  check_by_schoolbook(reduced(a, m), reduced(b, m), m);
  check_by_schoolbook(a, b, m);
  check_by_schoolbook(a, a, m);
}

/// As (m - 1)^2 = 1, each coefficient of the product counts its terms.
void check_largest_coefficients(std::size_t n, Word m) {
  Limbs expected(2 * n - 1);
  for (std::size_t k = 0; k < expected.size(); ++k) {
    expected[k] = reduce(std::min(k + 1, expected.size() - k), m);
  }
  check(Limbs(n, m - 1), Limbs(n, m - 1), m, expected);
}

template <Word P>
void check_by_reference(unsigned log_length) {
  using F = algebra::Zp<P>;
  const auto poly = [](const Limbs& x) {
    return algebra::Poly<F>::generate(x.size(), [&](std::size_t i) { return F(x[i]); });
  };
  const std::size_t half = std::size_t{1} << (log_length - 1);
  const Limbs a = random_limbs(uniform(half / 2, half));
  const Limbs b = reduced(random_limbs(uniform(half / 2, half)), P);
  const auto product = fft_mul(log_length, F::primitive_root(log_length), poly(a), poly(b));
  Limbs expected(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < expected.size(); ++i) expected[i] = product[i].value();
  check(a, b, P, expected, threaded_routes());
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_small_pair_of_lengths) {
  for (std::size_t an = 1; an <= scaled(32, 14); ++an) {
    for (std::size_t bn = 1; bn <= scaled(32, 14); ++bn) {
      check_by_schoolbook(any_limbs(an), any_limbs(bn), rng()() >> uniform(0, 63));
    }
  }
}

BOOST_AUTO_TEST_CASE(every_small_modulus_and_those_around_each_power_of_two) {
  const std::size_t longest = scaled(200, 40);
  for (Word m = 0; m <= 40; ++m) check_modulus(m, longest);
  for (int bits = 6; bits < 64; ++bits) {
    const Word power = Word{1} << bits;
    for (const Word m : {power - 1, power, power + 1, power + rng()() % power}) {
      check_modulus(m, longest);
    }
  }
  check_modulus(~Word{0}, longest);
}

BOOST_AUTO_TEST_CASE(one_unreduced_coefficient_is_noticed) {
  for (const Word m : {Word{998'244'353}, (Word{1} << 46) - 1, Word{1} << 63, ~Word{1}}) {
    Limbs a = reduced(random_limbs(100), m);
    a[uniform(0, 99)] = m + 1;
    check_by_schoolbook(a, reduced(random_limbs(50), m), m);
  }
}

BOOST_AUTO_TEST_CASE(primes_and_composites_with_many_roots_of_unity) {
  // 2^32 + 1 and 12289^2 are composite. To these are added primes c 2^12 + 1 of each size.
  Limbs moduli = {257, 65'537, 998'244'353, (Word{1} << 32) + 1, 12'289 * 12'289};
  moduli.insert(moduli.end(), detail::primes.begin(), detail::primes.end());
  for (int bits = 13; bits <= 52; ++bits) {
    Word p = ((Word{1} << bits) + rng()() % (Word{1} << bits)) >> 12 << 12 | 1;
    while (!algebra::is_prime(p)) p += 1 << 12;
    moduli.push_back(p);
  }
  for (const Word m : moduli) {
    check_modulus(m, scaled(400, 60));
    check_largest_coefficients(uniform(1, scaled(5'000, 500)), m);
  }
}

BOOST_AUTO_TEST_CASE(a_prime_is_its_own_field_until_its_roots_run_out) {
  for (const Word p : {193, 769, 12'289}) {
    const std::size_t n = largest(
        1, 1 << 20, [&](std::size_t x) { return detail::plan_polynomial(x, x, p).own_prime; });
    BOOST_CHECK(2 * n >= std::size_t{1} << detail::root_depth(p));
    for (const std::size_t length : {n, n + 1}) {
      check_largest_coefficients(length, p);
      check_by_schoolbook(random_limbs(2 * length - 20), random_limbs(20), p);
    }
  }
}

BOOST_AUTO_TEST_CASE(every_coefficient_m_minus_1_at_the_longest_length_of_each_prime_count) {
  // An even modulus is never its own field.
  const auto around = [](int bits) {
    return (Word{1} << bits) - 2 * uniform(0, Word{1} << (bits - 3));
  };
  std::vector<std::pair<Word, int>> cases = {
      {around(21), 1}, {around(18), 1}, {around(46), 2}, {around(47), 2}, {around(42), 2}};
  if (!light()) cases.insert(cases.end(), {{around(16), 1}, {0, 3}, {~Word{0}, 3}});
  for (const auto& [m, count] : cases) {
    const auto primes = [m = m](std::size_t n) {
      return detail::plan_polynomial(n, n, m).shape.primes;
    };
    const std::size_t n =
        largest(1, 1 << 20, [&, count = count](std::size_t x) { return primes(x) <= count; });
    BOOST_CHECK(primes(n) == count && primes(n + 1) == count + 1);
    check_largest_coefficients(n, m);
    check_largest_coefficients(n + 1, m);
  }
}

BOOST_AUTO_TEST_CASE(long_products_agree_with_the_algebra_reference_on_any_number_of_threads) {
  const unsigned log_length = scaled(17, 13);
  check_by_reference<998'244'353>(log_length);
  check_by_reference<0x3fffffee00000001>(log_length);
}

}  // namespace nttmul::test
