// <nttmul/arithmetic.hpp> and its C functions: signs, aliasing, crossovers and errors.
#include <array>
#include <boost/test/unit_test.hpp>
#include <climits>
#include <nttmul/arithmetic.hpp>
#include <set>
#include <string>
#include <utility>

#include "plan/tuning.hpp"
#include "process/scenario.hpp"
#include "support/calculation.hpp"

namespace nttmul::test {
namespace {

constexpr std::array places{Place::small, Place::roomy, Place::operands, Place::swapped};

/// Also with a callback, which keeps a call from going to GMP whole.
void check_every_way(Function function, const std::vector<mpz_class>& operands) {
  for (const Place place : places) {
    const Calculation calculation(function, operands, place);
    calculation.check();
    calculation.check({.progress = [](double /*fraction*/) {}});
  }
}

std::vector<mpz_class> edge_values() {
  const mpz_class limb = mpz_class(1) << 64;
  std::vector<mpz_class> values{0};
  for (const mpz_class& size :
       std::vector<mpz_class>{1, 2, 3, limb - 1, limb, limb * limb - 1, random_integer_of(30)}) {
    values.insert(values.end(), {size, -size});
  }
  return values;
}

/// The limbs at which a call on the back end in use may change its way.
std::set<std::size_t> turning_points() {
  using namespace detail;
  const Crossovers& c = backend() == "avx512ifma" ? avx512ifma_crossovers
                        : backend() == "avx512f"  ? avx512f_crossovers
                        : backend() == "avx2"     ? avx2_crossovers
                        : backend() == "neon"     ? neon_crossovers
                                                  : portable_crossovers;
  return {c.prepared_division,
          c.long_division,
          c.division,
          c.quotient_alone,
          c.short_quotient,
          c.square_root,
          c.root_alone,
          c.power,
          c.modular_power,
          c.to_digits,
          always_gmp_limbs,
          short_read_limbs,
          short_write_limbs,
          product_leaf_limbs,
          c.gcd,
          std::min<std::size_t>(c.kth_root / 2, 3000),
          c.factorial,
          c.fibonacci,
          c.primorial,
          c.binomial,
          last_vector_limbs + 4,
          c.gcd_rounds / cofactor_round_ratio,
          c.gcd_rounds};
}

void require_error(const std::function<void()>& call, nttmul_status status,
                   const std::string& words) {
  const Error error = error_of(call);
  require(error.status() == status && std::string(error.what()).find(words) != std::string::npos,
          "the error is about \"" + words + "\", and not: " + error.what());
}

}  // namespace

static_assert(std::is_constructible_v<Summand, mpz_class&, const mpz_class&> &&
              !std::is_constructible_v<Summand, mpz_class&, int> &&
              !std::is_constructible_v<Summand, mpz_class, mpz_class>);

BOOST_AUTO_TEST_CASE(signs_and_aliasing_are_gmps) {
  const std::vector<mpz_class> values = edge_values();
  on_some_backends([&] {
    for (const mpz_class& a : values) {
      check_every_way(Function::sqrtrem, {abs(a)});
      check_every_way(Function::sqrt, {abs(a)});
      for (const unsigned long k : {1UL, 2UL, 3UL, 4UL, 63UL, 64UL, 127UL, 129UL, ULONG_MAX}) {
        check_every_way(Function::rootrem, {k % 2 == 0 ? abs(a) : a, k});
        check_every_way(Function::root, {k % 2 == 0 ? abs(a) : a, k});
      }
      for (const int e : {0, 1, 2, 3, 64}) check_every_way(Function::pow_ui, {a, e});
      for (const int base : {2, 10, 16, -16, 36, -36, 37, 62}) {
        check_every_way(Function::get_str, {a, base});
        check_every_way(Function::set_str, {a, base});
      }
      for (const mpz_class& b : values) {
        check_every_way(Function::product, {a, b, -5});
        check_every_way(Function::sum, {a, b, b, 3, a, b});
        for (const Function function :
             {Function::gcd, Function::gcdext, Function::cofactor, Function::lcm}) {
          check_every_way(function, {a, b});
        }
        if (b == 0) continue;
        for (const Function division : divisions) check_every_way(division, {a, b});
        check_every_way(Function::divexact, {a * b, b});
        check_every_way(Function::prepared_divexact, {a * b, b});
        if (gcd(a, b) == 1) check_every_way(Function::invert, {a, b});
        for (const int e : {0, 1, 6, 7, -1, -6}) {
          if (e >= 0 || gcd(a, b) == 1) check_every_way(Function::powm, {a, e, b});
        }
      }
    }
    check_every_way(Function::product, {});
    check_every_way(Function::sum, {});
  });
}

BOOST_AUTO_TEST_CASE(both_sides_of_every_crossover) {
  on_every_backend([] {
    for (const std::size_t point : turning_points()) {
      if (light() && point > 700) continue;
      for (const std::size_t n : {point - 1, point, point + 1}) {
        for (const Calculation& each : every_function(n, places[uniform(0, 3)])) each.check();
        Calculation(Function::tdiv_qr, {random_integer_of(40 * n), random_integer_of(n)}).check();
        Calculation(Function::tdiv_qr, {random_integer_of(41 * n - 1), random_integer_of(40 * n)})
            .check();
        for (const int e : {1, 5}) {
          const mpz_class m = random_integer_of(n) << 64 * uniform(0, 1) * uniform(1, n);
          Calculation(Function::powm, {-random_integer_of(3 * n), e, m}).check();
        }
        // Where the least limbs of a power, and the chunks of a text, are n.
        Calculation(Function::pow_ui, {3, 64 * n}).check();
        Calculation(Function::set_str, {mpz_class(std::string(19 * n, '9')), 10}).check();
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(a_large_modulus_takes_a_negative_exponent) {
  const mpz_class m = (mpz_class(1) << 64 * scaled(3'000, 300)) + 1;
  on_every_backend([&] { check_every_way(Function::powm, {-4096, -77, m}); });
}

BOOST_AUTO_TEST_CASE(the_forms_that_return_their_results) {
  on_some_backends([] {
    const mpz_class a = random_integer_of(700);
    const mpz_class d = -random_integer_of(300);
    const Divisor divisor(d);
    for (const Division& result : {tdiv_qr(a, d), divisor.tdiv_qr(a)}) {
      require(result.quotient == a / d && result.remainder == a % d, "both results are right");
    }
    require(tdiv_q(a, d) == a / d && divisor.tdiv_q(a) == a / d, "the quotient is right");
    require(tdiv_r(a, d) == a % d && divisor.tdiv_r(a) == a % d, "the remainder is right");
    const auto [s, r] = sqrtrem(a * a + 5);
    require(s == a && r == 5 && nttmul::sqrt(a * a - 1) == a - 1, "the roots are right");
    require(pow_ui(d, 3) == d * d * d && powm(a, 2, d) == a * a % d, "the powers are right");
    require(get_str(d) == d.get_str() && get_str(d, -16) == d.get_str(-16), "the digits are right");
    require(get_str(99) == "99" && set_str(d.get_str(7), 7) == d, "and are read back");
    require(product(std::vector{a, d, a}) == a * d * a, "the product is right");
    require(sum_of_products({{a, d}, {d, d, true}}) == a * d - d * d, "the sum is right");
  });
}

BOOST_AUTO_TEST_CASE(the_c_functions_give_the_same) {
  on_some_backends([] {
    for (const std::size_t n : {1, 5, 700}) {
      const mpz_class a = random_integer_of(2 * n);
      const mpz_class d = -random_integer_of(n);
      const std::array<mpz_srcptr, 2> in{a.get_mpz_t(), d.get_mpz_t()};
      mpz_class x = a * a * a;
      mpz_class y = x;
      const auto gives = [&](int status, const mpz_class& first, const char* name) {
        require(status == NTTMUL_OK && x == first, name);
      };
      mpz_ptr r = x.get_mpz_t();
      gives(nttmul_mpz_tdiv_qr(r, y.get_mpz_t(), in[0], in[1], nullptr), a / d, "tdiv_qr");
      require(y == a % d, "the remainder");
      gives(nttmul_mpz_tdiv_qr(nullptr, nullptr, in[0], in[1], nullptr), a / d, "no result");
      nttmul_divisor* divisor = nullptr;
      require(nttmul_mpz_prepare_divisor(&divisor, in[1], nullptr) == NTTMUL_OK, "prepare");
      gives(nttmul_mpz_tdiv_qr_prepared(nullptr, r, in[0], divisor, nullptr), a % d, "prepared");
      nttmul_divisor_free(divisor);
      nttmul_divisor_free(nullptr);
      gives(nttmul_mpz_sqrtrem(r, nullptr, in[0], nullptr), ::sqrt(a), "sqrtrem");
      gives(nttmul_mpz_pow_ui(r, in[1], 2, nullptr), d * d, "pow_ui");
      gives(nttmul_mpz_powm(r, in[0], mpz_class(2).get_mpz_t(), in[1], nullptr), a * a % d, "powm");
      gives(nttmul_mpz_product(r, in.data(), 2, nullptr), a * d, "product");
      const std::array<nttmul_summand, 2> terms{{{in[0], in[0], 0}, {in[0], in[1], 1}}};
      gives(nttmul_mpz_sum_of_products(r, terms.data(), 2, nullptr), a * a - a * d, "sum");

      nttmul_options options = NTTMUL_OPTIONS_INIT;
      options.threads = 2;
      std::string text(mpz_sizeinbase(in[1], 10) + 2, '#');
      require(nttmul_mpz_get_str(text.data(), text.size(), 10, in[1], &options) == NTTMUL_OK &&
                  text.starts_with(d.get_str() + '\0'),
              "get_str");
      gives(nttmul_mpz_set_str(r, text.c_str(), 10, &options), d, "set_str");
    }
  });
}

BOOST_AUTO_TEST_CASE(undefined_and_oversized_results_are_errors_that_change_nothing) {
  on_some_backends([] {
    for (const std::size_t n : {1, 3'000}) {
      const mpz_class big = random_integer_of(n);
      const mpz_class negative = -big;
      const mpz_class even = 2 * big;
      const mpz_class zero;
      const mpz_srcptr a = big.get_mpz_t();
      mpz_class x = big;
      mpz_class y = 5;
      mpz_ptr q = x.get_mpz_t();
      mpz_ptr r = y.get_mpz_t();
      require_error([&] { tdiv_qr(q, r, a, zero.get_mpz_t()); }, NTTMUL_ERROR_DOMAIN, "by zero");
      require_error([&] { Divisor{zero}; }, NTTMUL_ERROR_DOMAIN, "by zero");
      require_error([&] { powm(q, a, a, zero.get_mpz_t()); }, NTTMUL_ERROR_DOMAIN, "by zero");
      require_error([&] { powm(q, even.get_mpz_t(), negative.get_mpz_t(), even.get_mpz_t()); },
                    NTTMUL_ERROR_DOMAIN, "no inverse");
      require_error([&] { sqrtrem(q, r, negative.get_mpz_t()); }, NTTMUL_ERROR_DOMAIN, "negative");
      require_error([&] { tdiv_qr(q, q, a, a); }, NTTMUL_ERROR_OVERLAP, "same integer");
      require_error([&] { sqrtrem(q, q, a); }, NTTMUL_ERROR_OVERLAP, "same integer");
      for (const unsigned long e : {1UL << 37, ULONG_MAX}) {
        require_error([&] { pow_ui(q, even.get_mpz_t(), e); }, NTTMUL_ERROR_TOO_LARGE, "too large");
      }
      require(x == big && y == 5, "the outputs are unchanged");
    }
    const mpz_class wide = mpz_class(1) << (64 << 16);
    const std::vector<mpz_srcptr> factors(1 << 15, wide.get_mpz_t());
    mpz_class r = 5;
    require_error([&] { product(r.get_mpz_t(), factors); }, NTTMUL_ERROR_TOO_LARGE, "too large");
    require(r == 5 && pow_ui(-1, ULONG_MAX) == -1, "only a result that is too large is refused");
  });
}

BOOST_AUTO_TEST_CASE(null_pointers_are_statuses) {
  on_some_backends([] {
    mpz_class value = 5;
    mpz_ptr x = value.get_mpz_t();
    std::array<char, 8> text{};
    const mpz_srcptr none = nullptr;
    const nttmul_summand term{x, nullptr, 0};
    nttmul_divisor* divisor = nullptr;
    for (const int status :
         {nttmul_mpz_tdiv_qr(x, nullptr, nullptr, x, nullptr),
          nttmul_mpz_tdiv_qr(x, nullptr, x, nullptr, nullptr),
          nttmul_mpz_prepare_divisor(nullptr, x, nullptr),
          nttmul_mpz_prepare_divisor(&divisor, nullptr, nullptr),
          nttmul_mpz_tdiv_qr_prepared(x, nullptr, x, nullptr, nullptr),
          nttmul_mpz_sqrtrem(nullptr, x, x, nullptr),
          nttmul_mpz_sqrtrem(x, nullptr, nullptr, nullptr),
          nttmul_mpz_pow_ui(nullptr, x, 2, nullptr), nttmul_mpz_pow_ui(x, nullptr, 2, nullptr),
          nttmul_mpz_powm(x, x, nullptr, x, nullptr), nttmul_mpz_powm(x, x, x, nullptr, nullptr),
          nttmul_mpz_get_str(nullptr, 8, 10, x, nullptr),
          nttmul_mpz_get_str(text.data(), 8, 10, nullptr, nullptr),
          nttmul_mpz_set_str(x, nullptr, 10, nullptr),
          nttmul_mpz_set_str(nullptr, "1", 10, nullptr), nttmul_mpz_product(x, nullptr, 1, nullptr),
          nttmul_mpz_product(x, &none, 1, nullptr),
          nttmul_mpz_sum_of_products(x, nullptr, 1, nullptr),
          nttmul_mpz_sum_of_products(x, &term, 1, nullptr)}) {
      require(status == NTTMUL_ERROR_ARGUMENT, "a null pointer is refused");
    }
    require(value == 5 && divisor == nullptr, "the outputs are unchanged");
  });
}

BOOST_AUTO_TEST_CASE(a_short_buffer_or_a_bad_base_is_refused_and_nothing_is_written) {
  on_every_backend([] {
    for (const std::size_t digits : {1, 19, 20, 600, 3'000, 200'000}) {
      // mpz_sizeinbase is exact for the first, and one too large for the second.
      for (const std::string& text : {"-1" + std::string(digits, '0'), std::string(digits, '9')}) {
        for (const int base : {10, 16}) {
          const mpz_class a(text, base);
          for (const std::size_t size : {text.size(), text.size() - 1, std::size_t{0}}) {
            std::string buffer(text.size() + 1, '#');
            require_error([&] { get_str(buffer.data(), size, base, a.get_mpz_t()); },
                          NTTMUL_ERROR_BUFFER, "too short");
            require(buffer.find_first_not_of('#') == std::string::npos, "nothing is written");
          }
          Calculation(Function::get_str, {a, base}).check();
        }
      }
    }
    for (const int base : {63, -37, INT_MIN}) {
      require_error([&] { static_cast<void>(get_str(5, base)); }, NTTMUL_ERROR_ARGUMENT, "base");
    }
    for (const int base : {63, 1, -10}) {
      require_error([&] { static_cast<void>(set_str("0", base)); }, NTTMUL_ERROR_ARGUMENT, "base");
    }
  });
}

BOOST_AUTO_TEST_CASE(every_short_text_is_read_or_refused_as_by_gmp) {
  on_some_backends([] {
    const std::string alphabet = "0179aZxXb-+ \n";
    std::vector<std::string> texts{""};
    for (std::size_t i = 0; texts[i].size() < scaled(4, 3); ++i) {
      for (const char c : alphabet) texts.push_back(texts[i] + c);
    }
    for (const std::string& text : texts) {
      for (const int base : {0, 2, 10, 36, 62}) {
        mpz_class expected = 5;
        mpz_class r = 5;
        const int status = expected.set_str(text, base) == 0 ? NTTMUL_OK : NTTMUL_ERROR_DIGIT;
        require(nttmul_mpz_set_str(r.get_mpz_t(), text.c_str(), base, nullptr) == status &&
                    r == expected,
                "GMP agrees on \"" + text + "\" in base " + std::to_string(base));
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(the_first_bad_digit_is_named_with_its_offset) {
  on_some_backends([] {
    for (const std::size_t size : {8, 1'000, 400'000}) {
      for (const char bad : {'a', '\0', '\xe9', '-'}) {
        std::string text = " -0" + std::string(size, '7');
        const std::size_t offset = uniform(3, size);
        text[offset] = text.back() = bad;
        mpz_class r = random_integer_of(size);
        const mpz_class before = r;
        try {
          set_str(r.get_mpz_t(), text, 10, {.threads = 2});
          require(false, "the text is refused");
        } catch (const DigitError& error) {
          const std::string words = "offset " + std::to_string(offset) + ',';
          require(error.offset() == offset && r == before &&
                      std::string(error.what()).find(words) != std::string::npos,
                  error.what());
        }
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(white_space_inside_a_long_number_is_skipped) {
  on_some_backends([] {
    const mpz_class a = random_integer_of(scaled(20'000, 2'000));
    for (const int base : {10, 16}) {
      std::string text;
      for (const char digit : a.get_str(base)) {
        text += digit;
        if (uniform(0, 60) == 0) text.append(log_uniform(1, 200), " \t\n\r"[uniform(0, 3)]);
      }
      require(set_str(text, base) == a, "the number is whole");
    }
  });
}

}  // namespace nttmul::test
