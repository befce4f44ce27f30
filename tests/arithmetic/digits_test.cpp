#include "arithmetic/from_digits.hpp"
#include "arithmetic/to_digits.hpp"
#include "arithmetic/ways.hpp"

namespace nttmul::test {
namespace {

using detail::Radix;

std::optional<mpz_class> read(const std::string& text, int base, const Context& route) {
  const std::vector<char> exact(text.begin(), text.end());
  Limbs r(detail::limbs_for_digits(text.size(), Radix::of(base)), dirt);
  const auto size =
      detail::from_digits(r.data(), {exact.data(), exact.size()}, Radix::of(base), route);
  if (!size) return {};
  BOOST_TEST(std::count(r.begin() + *size, r.end(), dirt) == r.size() - *size);
  r.resize(*size);
  return to_mpz(r);
}

/// Both conversions of a number that is not zero.
void check_digits(const mpz_class& a, int base) {
  const std::string expected = a.get_str(base);
  const Context route = any_route();
  std::vector<char> text(expected.size());
  detail::DigitRoom room{text.data(), text.size() + 1};
  detail::to_digits(room, limbs_of(a), Radix::of(base), route);
  BOOST_REQUIRE_MESSAGE(std::ranges::equal(text, expected) && read(expected, base, route) == a,
                        expected.size() << " digits of base " << base << " on " << describe(route));
}

mpz_class power_of(int base, std::size_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), base, exponent);
  return power;
}

int any_base() { return uniform(0, 1) == 0 ? 10 : static_cast<int>(uniform(2, 62)); }

}  // namespace

BOOST_AUTO_TEST_CASE(every_base_converts_its_powers_their_neighbours_and_runs_of_bits) {
  for (int base = 2; base <= 62; ++base) {
    for (std::size_t round = 0; round < scaled(8, 1); ++round) {
      const mpz_class power = power_of(base, log_uniform(1, scaled(30'000, 1'000)));
      for (const int offset : {-1, 0, 1}) check_digits(power + offset, base);
      check_digits(any_number(log_uniform(1, scaled(3'000, 100))), base);
    }
  }
}

BOOST_AUTO_TEST_CASE(every_length_of_decimal_converts) {
  for (std::size_t digits = 1; digits <= scaled(2'500, 130); ++digits) {
    check_digits(power_of(10, digits) - uniform(0, 1), 10);
  }
}

// Every cut of the tree is at the end of a chunk. A run of the lowest or the highest digit begins
// there, and goes on for a few digits, for a few leaves, or to the end.
BOOST_AUTO_TEST_CASE(a_run_of_digits_may_begin_at_every_cut) {
  for (const int base : {10, any_base()}) {
    const std::size_t step = Radix::of(base).chunk_digits();
    const std::size_t chunks = scaled(200, 30);
    const std::string digits = to_mpz(random_limbs(chunks)).get_str(base);
    for (std::size_t cut = step; cut < digits.size(); cut += step) {
      for (const char digit : {'0', Radix::of(base).digit(base - 1)}) {
        for (const std::size_t length : {cut, std::min(cut, step), uniform(1, cut)}) {
          std::string text = digits;
          text.replace(text.size() - cut, length, length, digit);
          check_digits(mpz_class(text, base), base);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(long_numbers_of_alternating_runs_convert) {
  for (std::size_t round = 0; round < scaled(60, 3); ++round) {
    const int base = any_base();
    const std::size_t digits = log_uniform(1'000, scaled(1'500'000, 400'000));
    std::string text = "1";
    while (text.size() < digits) {
      const std::array<Word, 3> choices{0, Word(base - 1), uniform(0, base - 1)};
      text.append(log_uniform(1, digits / 8), Radix::of(base).digit(choices[uniform(0, 2)]));
    }
    check_digits(mpz_class(text, base), base);
  }
}

BOOST_AUTO_TEST_CASE(every_character_at_every_place_of_a_chunk_is_read_as_gmp_reads_it) {
  const Context route = eager_routes().back();
  for (const int base : {2, 10, 16, 36, 37, 62}) {
    for (std::size_t place = 1; place < scaled(45, 22); place += base == 10 ? 1 : 9) {
      for (int c = 1; c < 256; ++c) {
        std::string text(45, '1');
        text[text.size() - place] = static_cast<char>(c);
        std::optional<mpz_class> expected = mpz_class();
        if (expected->set_str(text, base) != 0) expected.reset();
        BOOST_REQUIRE_MESSAGE(read(text, base, route) == expected,
                              "byte " << c << " at place " << place << " in base " << base);
      }
    }
  }
}

}  // namespace nttmul::test
