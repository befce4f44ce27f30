// Modular products of coefficients of every built-in integer type.
#include <array>
#include <boost/test/unit_test.hpp>
#include <cstdint>
#include <nttmul/poly.hpp>
#include <span>
#include <tuple>
#include <vector>

#include "support/limbs.hpp"

namespace nttmul::test {
namespace {

using Residues = std::vector<std::uint64_t>;
using Types =
    std::tuple<char, signed char, unsigned char, char16_t, short, unsigned short, int, unsigned,
               long, unsigned long, long long, unsigned long long, __int128_t, __uint128_t>;

constexpr std::uint64_t prime = 998'244'353;

/// Random ones, with the extremes of the type and -1 among them.
template <class T>
std::vector<T> coefficients(std::size_t count) {
  const auto top_bit = static_cast<T>(__uint128_t{1} << (8 * sizeof(T) - 1));
  const std::array<T, 4> extremes{0, static_cast<T>(-1), top_bit, static_cast<T>(~top_bit)};
  std::vector<T> p(count);
  for (T& c : p) {
    c = uniform(0, 1) == 0 ? extremes[uniform(0, 3)]
                           : static_cast<T>(__uint128_t{rng()()} << 64 | rng()());
  }
  return p;
}

template <class T>
std::vector<mpz_class> values_of(const std::vector<T>& p) {
  std::vector<mpz_class> values;
  for (const T c : p) {
    const auto bits = static_cast<__uint128_t>(c);  // NOLINT(*-signed-char-*,cert-str34-c)
    const mpz_class value =
        to_mpz(Limbs{static_cast<mp_limb_t>(bits), static_cast<mp_limb_t>(bits >> 64)});
    values.push_back(c < T{1} && c != T{0} ? value - (mpz_class(1) << 128) : value);
  }
  return values;
}

template <class A, class B>
void check(const std::vector<A>& a, const std::vector<B>& b) {
  const std::vector<mpz_class> x = values_of(a);
  const std::vector<mpz_class> y = values_of(b);
  std::vector<mpz_class> exact(x.size() + y.size() - 1);
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < y.size(); ++j) exact[i + j] += x[i] * y[j];
  }
  for (const std::uint64_t m : Residues{0, 1, 2, 100, prime, UINT64_MAX}) {
    Residues expected;
    for (const mpz_class& c : exact) {
      const mpz_class low = c & UINT64_MAX;
      expected.push_back(m == 0 ? low.get_ui() : mpz_fdiv_ui(c.get_mpz_t(), m));
    }
    BOOST_TEST_INFO(a.size() << " x " << b.size() << " modulo " << m);
    BOOST_CHECK(convolve(a, b, m) == expected);
  }
}

/// Like std::views::drop_while, it cannot be read while it is const.
struct ViewWithState {
  std::span<const int> values;
  auto begin() { return values.begin(); }  // NOLINT(*-const)
  auto end() { return values.end(); }      // NOLINT(*-const)
};

nttmul_status status_of(const auto& call) {
  try {
    call();
    return NTTMUL_OK;
  } catch (const Error& error) {
    return error.status();
  }
}

BOOST_AUTO_TEST_SUITE(coefficient_types)

BOOST_AUTO_TEST_CASE(a_negative_coefficient_counts_by_its_value) {
  const Residues square{1, prime - 2, 1};
  const std::vector<int> p{-1, 1};
  const long long array[]{-1, 1};
  BOOST_CHECK(convolve(p, p, prime) == square);
  BOOST_CHECK(convolve(array, std::span(p), prime) == square);
  BOOST_CHECK(convolve({-1, 1}, {-1, 1}, prime) == square);
  BOOST_CHECK(convolve({-1, UINT64_MAX}, std::array{true}, 7) == (Residues{6, 1}));
  BOOST_CHECK(convolve(ViewWithState{p}, p, prime) == square);
  BOOST_CHECK(convolve(std::vector<int>(), p, prime).empty());
  Residues r(3);
  convolve(r, p, array, prime, {.threads = 2});
  BOOST_CHECK(r == square);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(every_type_agrees_with_exact_integers, T, Types) {
  // The schoolbook converts 256 coefficients at a time.
  for (const std::size_t length : {1, 250, 256, 515}) {
    check(coefficients<T>(length), coefficients<T>(uniform(1, 12)));
  }
  check(coefficients<std::uint64_t>(7), coefficients<T>(260));
  const std::vector<T> a = coefficients<T>(uniform(13, 60));
  check(a, a);
  check(coefficients<std::uint64_t>(uniform(13, 60)), a);
}

BOOST_AUTO_TEST_CASE(the_same_memory_under_two_types_is_no_square) {
  const std::vector<int> p(100, -1);
  const std::span same(reinterpret_cast<const unsigned*>(p.data()), p.size());
  BOOST_TEST(convolve(p, same, prime)[0] == prime - UINT32_MAX % prime);
}

BOOST_AUTO_TEST_CASE(whatever_converts_to_a_span_of_words_still_does) {
  const Residues p{2, 3};
  struct Convertible {
    const Residues& words;
    operator std::span<const std::uint64_t>() const { return words; }  // NOLINT(*-explicit-*)
  };
  const Residues square{4, 12, 9};
  BOOST_CHECK(convolve({p.data(), p.size()}, p, prime) == square);
  BOOST_CHECK(convolve(Convertible{p}, {p.begin(), p.end()}, prime) == square);
  BOOST_CHECK(convolve({}, p, prime).empty());
  Residues r(3);
  convolve({r.data(), 3}, {p.data(), 2}, {p.data(), 2}, prime);
  BOOST_CHECK(r == square);
}

BOOST_AUTO_TEST_CASE(sizes_overlap_and_the_memory_limit_are_checked) {
  Residues r(2);
  const std::span bytes(reinterpret_cast<const unsigned char*>(r.data()), 16);
  BOOST_TEST(status_of([&] { convolve(r, bytes.last(2), {1}, prime); }) == NTTMUL_ERROR_OVERLAP);
  BOOST_TEST(status_of([&] { convolve(std::span(r).last(1), bytes.subspan(7, 1), {1}, prime); }) ==
             NTTMUL_OK);
  BOOST_TEST(status_of([&] { convolve(r, {1, 2}, {1, 2}, prime); }) == NTTMUL_ERROR_ARGUMENT);
  const std::vector<short> p(10'000, -1);
  BOOST_TEST(status_of([&] { (void)convolve(p, p, prime, {.memory_limit = 1000}); }) ==
             NTTMUL_ERROR_MEMORY_LIMIT);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
