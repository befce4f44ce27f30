// Common divisors, inverses, roots of any degree and sequences: aliasing, errors, and the C names.
#include <array>
#include <boost/test/unit_test.hpp>
#include <climits>
#include <nttmul/arithmetic.hpp>
#include <string>

#include "process/scenario.hpp"
#include "support/calculation.hpp"
#include "support/pairs.hpp"

namespace nttmul::test {
namespace {

mpz_ptr z(mpz_class& x) { return x.get_mpz_t(); }
mpz_srcptr z(const mpz_class& x) { return x.get_mpz_t(); }

/// Each result is one of the two operands, one of three other integers, or null.
void check_every_aliasing(const mpz_class& a, const mpz_class& b, const Options& options) {
  constexpr std::size_t null = 5;
  for (const std::size_t second : {0, 1}) {
    std::array<mpz_class, 3> expected;
    mpz_gcdext(z(expected[0]), z(expected[1]), z(expected[2]), z(a), second == 0 ? z(a) : z(b));
    for (std::size_t choice = 0; choice < 216; ++choice) {
      const std::array places{choice % 6, choice / 6 % 6, choice / 36};
      const std::array<mpz_class, null> before{a, b, 7, a * b, -9};
      std::array<mpz_class, null> all = before;
      std::array<mpz_class, null> after = before;
      std::array<mpz_ptr, 3> results{};
      bool clash = false;
      for (std::size_t i = 0; i < 3; ++i) {
        if (places[i] == null) continue;
        clash = clash || std::ranges::count(places, places[i]) > 1;
        results[i] = z(all[places[i]]);
        after[places[i]] = expected[i];
      }
      const auto call = [&] {
        gcdext(results[0], results[1], results[2], all[0], all[second], options);
      };
      if (clash) {
        require(error_of(call).status() == NTTMUL_ERROR_OVERLAP && all == before,
                "a clash is refused");
      } else {
        call();
        require(all == after, "GMP agrees on aliasing " + std::to_string(choice));
      }
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_aliasing_of_a_gcd_and_its_cofactors_with_the_operands) {
  on_some_backends([] {
    const mpz_class big = random_integer_of(30);
    const std::array<std::array<mpz_class, 2>, 7> pairs{{{0, 0},
                                                         {0, -big},
                                                         {-big, 0},
                                                         {-12, 18},
                                                         {big, -3 * big},
                                                         {-big * 6, big * big * 4 + 2},
                                                         {big + 1, 77}}};
    for (const auto& [a, b] : pairs) {
      check_every_aliasing(a, b, {});
      check_every_aliasing(a, b, {.cancelled = [] { return false; }});
    }
  });
}

BOOST_AUTO_TEST_CASE(hard_pairs_with_signs_and_low_zeros) {
  on_every_backend([] {
    for (std::size_t round = 0; round < scaled(300, 20); ++round) {
      auto [a, b] = hard_pair(log_uniform(1, scaled(2'500, 400)));
      for (mpz_class* x : {&a, &b}) {
        *x <<= uniform(0, 1) * log_uniform(1, 2'000);
        if (uniform(0, 1) == 0) *x = -*x;
      }
      const auto place = static_cast<Place>(uniform(0, static_cast<std::size_t>(last_place)));
      for (const Function function : {Function::gcd, Function::gcdext, Function::lcm}) {
        Calculation(function, {a, b}, place).check();
      }
      const mpz_class g = ::gcd(a, b);
      Calculation(Function::invert, {a / g, b / g}, place).check();
      Calculation(Function::powm, {a / g, -static_cast<long>(uniform(1, 3)), b / g}, place).check();
    }
  });
}

BOOST_AUTO_TEST_CASE(without_an_inverse_the_result_is_left_alone) {
  on_some_backends([] {
    for (const std::size_t n : {1, 3, 20, 2'000}) {
      const mpz_class odd = 2 * random_integer_of(n) + 1;
      const std::array<std::array<mpz_class, 2>, 6> pairs{{{3 * odd, 3 * odd + 6},
                                                           {odd, odd},
                                                           {0, odd},
                                                           {2 * odd, -4 * odd - 2},
                                                           {odd, 0},
                                                           {6, 9}}};
      for (const auto& [a, m] : pairs) {
        mpz_class r = odd * odd;
        mpz_class same = a;
        require(nttmul_mpz_invert(z(r), z(a), z(m), nullptr) == NTTMUL_ERROR_DOMAIN &&
                    nttmul_mpz_invert(z(same), z(same), z(m), nullptr) == NTTMUL_ERROR_DOMAIN,
                "it is a domain error");
        const std::string cause = m == 0 ? "modulus is 0" : "no inverse";
        require(std::string(nttmul_last_error()).find(cause) != std::string::npos,
                "with its cause");
        require(nttmul_mpz_powm(z(r), z(a), z(mpz_class(-2)), z(m), nullptr) == NTTMUL_ERROR_DOMAIN,
                "and so is a negative power");
        require(r == odd * odd && same == a, "nothing has changed");
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(undefined_roots_and_oversized_sequences_are_errors) {
  on_some_backends([] {
    mpz_class x = 5;
    mpz_class y = -8;
    require(nttmul_mpz_rootrem(z(x), nullptr, z(x), 0, nullptr) == NTTMUL_ERROR_DOMAIN &&
                nttmul_mpz_rootrem(z(x), z(y), z(y), 4, nullptr) == NTTMUL_ERROR_DOMAIN &&
                nttmul_mpz_rootrem(z(x), z(x), z(y), 3, nullptr) == NTTMUL_ERROR_OVERLAP,
            "the root is refused");
    for (const unsigned long n : {1UL << 38, ULONG_MAX / 2, ULONG_MAX}) {
      for (const int status :
           {nttmul_mpz_fac_ui(z(x), n, nullptr), nttmul_mpz_fib_ui(z(x), n, nullptr),
            nttmul_mpz_primorial_ui(z(x), n, nullptr),
            nttmul_mpz_bin_uiui(z(x), n, n / 2, nullptr)}) {
        require(status == NTTMUL_ERROR_TOO_LARGE, "the value is too large");
      }
    }
    require(x == 5 && y == -8, "nothing has changed");
    for (const unsigned long k : {0UL, 1UL, 2UL, 70UL, ULONG_MAX - 70, ULONG_MAX - 1, ULONG_MAX}) {
      for (const Place place : {Place::small, Place::roomy}) {
        Calculation(Function::bin_uiui, {ULONG_MAX - 1, k}, place).check();
        Calculation(Function::bin_uiui, {69, k}, place).check();
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(the_c_functions_of_number_theory_are_gmps) {
  on_some_backends([] {
    for (const std::size_t n : {1, 5, 700}) {
      const mpz_class d = -random_integer_of(n);
      const mpz_class a = coprime_to(d, random_integer_of(2 * n));
      const mpz_class multiple = a * d;
      std::array<mpz_class, 3> ours;
      std::array<mpz_class, 3> theirs;
      const auto [x, y, w] = std::array{z(ours[0]), z(ours[1]), z(ours[2])};
      const auto [u, v, t] = std::array{z(theirs[0]), z(theirs[1]), z(theirs[2])};
      const auto agrees = [&](int status, const char* name) {
        require(status == NTTMUL_OK && ours == theirs, name);
        ours[0] = 0;
      };
      nttmul_divisor* divisor = nullptr;
      require(nttmul_mpz_prepare_divisor(&divisor, z(d), nullptr) == NTTMUL_OK, "prepare");
      mpz_fdiv_qr(u, v, z(a), z(d));
      agrees(nttmul_mpz_fdiv_qr(x, y, z(a), z(d), nullptr), "fdiv_qr");
      agrees(nttmul_mpz_fdiv_qr_prepared(x, y, z(a), divisor, nullptr), "fdiv_qr_prepared");
      mpz_cdiv_qr(u, v, z(a), z(d));
      agrees(nttmul_mpz_cdiv_qr(x, y, z(a), z(d), nullptr), "cdiv_qr");
      agrees(nttmul_mpz_cdiv_qr_prepared(x, y, z(a), divisor, nullptr), "cdiv_qr_prepared");
      mpz_mod(u, z(d), z(a));
      agrees(nttmul_mpz_mod(x, z(d), z(a), nullptr), "mod");
      mpz_mod(u, z(a), z(d));
      agrees(nttmul_mpz_mod_prepared(x, z(a), divisor, nullptr), "mod_prepared");
      theirs[0] = a;
      agrees(nttmul_mpz_divexact(x, z(multiple), z(d), nullptr), "divexact");
      agrees(nttmul_mpz_divexact_prepared(x, z(multiple), divisor, nullptr), "divexact_prepared");
      nttmul_divisor_free(divisor);
      mpz_gcd(u, z(multiple), z(d));
      agrees(nttmul_mpz_gcd(x, z(multiple), z(d), nullptr), "gcd");
      mpz_gcdext(u, v, t, z(a), z(d));
      agrees(nttmul_mpz_gcdext(x, y, w, z(a), z(d), nullptr), "gcdext");
      mpz_invert(u, z(a), z(d));
      agrees(nttmul_mpz_invert(x, z(a), z(d), nullptr), "invert");
      mpz_lcm(u, z(a), z(d));
      agrees(nttmul_mpz_lcm(x, z(a), z(d), nullptr), "lcm");
      mpz_rootrem(u, v, z(d), 5);
      agrees(nttmul_mpz_rootrem(x, y, z(d), 5, nullptr), "rootrem");
      mpz_fac_ui(u, 9 * n);
      agrees(nttmul_mpz_fac_ui(x, 9 * n, nullptr), "fac_ui");
      mpz_fib_ui(u, 90 * n);
      agrees(nttmul_mpz_fib_ui(x, 90 * n, nullptr), "fib_ui");
      mpz_primorial_ui(u, 40 * n);
      agrees(nttmul_mpz_primorial_ui(x, 40 * n, nullptr), "primorial_ui");
      mpz_bin_uiui(u, 60 * n, 20 * n);
      agrees(nttmul_mpz_bin_uiui(x, 60 * n, 20 * n, nullptr), "bin_uiui");
    }
  });
}

BOOST_AUTO_TEST_CASE(null_pointers_in_number_theory_are_statuses) {
  on_some_backends([] {
    mpz_class value = 5;
    mpz_ptr x = z(value);
    for (const int status :
         {nttmul_mpz_fdiv_qr(x, nullptr, nullptr, x, nullptr),
          nttmul_mpz_cdiv_qr(x, nullptr, x, nullptr, nullptr),
          nttmul_mpz_mod(nullptr, x, x, nullptr), nttmul_mpz_divexact(nullptr, x, x, nullptr),
          nttmul_mpz_mod_prepared(x, x, nullptr, nullptr), nttmul_mpz_gcd(nullptr, x, x, nullptr),
          nttmul_mpz_gcd(x, nullptr, x, nullptr), nttmul_mpz_lcm(x, x, nullptr, nullptr),
          nttmul_mpz_gcdext(x, nullptr, nullptr, x, nullptr, nullptr),
          nttmul_mpz_invert(nullptr, x, x, nullptr), nttmul_mpz_invert(x, x, nullptr, nullptr),
          nttmul_mpz_rootrem(nullptr, x, x, 3, nullptr),
          nttmul_mpz_rootrem(x, nullptr, nullptr, 3, nullptr),
          nttmul_mpz_fac_ui(nullptr, 3, nullptr), nttmul_mpz_fib_ui(nullptr, 3, nullptr),
          nttmul_mpz_primorial_ui(nullptr, 3, nullptr),
          nttmul_mpz_bin_uiui(nullptr, 3, 1, nullptr)}) {
      require(status == NTTMUL_ERROR_ARGUMENT, "a null pointer is refused");
    }
    require(value == 5, "the output is unchanged");
  });
}

BOOST_AUTO_TEST_CASE(c_has_the_offset_of_a_bad_digit_and_the_version_as_numbers) {
  on_some_backends([] {
    mpz_class r;
    require(nttmul_mpz_set_str(z(r), " -12x4", 10, nullptr) == NTTMUL_ERROR_DIGIT &&
                nttmul_last_error_offset() == 4,
            "the offset is that of the x");
    require(nttmul_mpz_set_str(z(r), "1", 99, nullptr) == NTTMUL_ERROR_ARGUMENT &&
                nttmul_last_error_offset() == 0,
            "another error has none");
    const std::string numbers = std::to_string(NTTMUL_VERSION_MAJOR) + '.' +
                                std::to_string(NTTMUL_VERSION_MINOR) + '.' +
                                std::to_string(NTTMUL_VERSION_PATCH);
    require(numbers == NTTMUL_VERSION && numbers == nttmul_version(), "the versions agree");
  });
}

}  // namespace nttmul::test
