// Operands of a trivial shape are cheap under any options. The tests tell by the memory that a call
// needs and by the progress that it reports, and leave times to the benchmark group trivial/.
#include <boost/test/unit_test.hpp>
#include <nttmul/arithmetic.hpp>

#include "process/scenario.hpp"
#include "support/calculation.hpp"

namespace nttmul::test {
namespace {

constexpr std::size_t n = 20'000;

mpz_class two_to_the(std::size_t bits) { return mpz_class(1) << bits; }

/// The library reports after every few thousand limbs of products.
void require_few_steps(const Calculation& calculation, std::size_t memory_limit) {
  std::size_t reports = 0;
  calculation.check();
  calculation.check({.memory_limit = memory_limit, .progress = [&](double) { ++reports; }});
  require(reports <= 6, calculation.description() + " takes no product");
}

}  // namespace

BOOST_AUTO_TEST_CASE(trivial_shapes_need_no_memory_even_with_a_callback) {
  on_some_backends([] {
    const mpz_class a = random_integer_of(n);
    const mpz_class e = random_integer_of(n / 10);
    const mpz_class m = random_integer_of(n) | 1;
    for (const Calculation& each :
         std::vector<Calculation>{{Function::powm, {0, 5, m}},
                                  {Function::powm, {-1, 5, m}},
                                  {Function::powm, {1, -5, m}},
                                  {Function::powm, {a, e, -1}},
                                  {Function::powm, {2 * a, e, two_to_the(64 * n)}},
                                  {Function::pow_ui, {-1, ~0UL}},
                                  {Function::pow_ui, {a, 1}},
                                  {Function::tdiv_qr, {m * 12'345 + a / 3, m}},
                                  {Function::fdiv_q, {-m * 12'345 + m / 3, m}},
                                  {Function::mod, {-e, m}},
                                  {Function::gcd, {a, -a}},
                                  {Function::gcd, {a, 30}},
                                  {Function::gcdext, {0, a}},
                                  {Function::lcm, {a, 0}},
                                  {Function::rootrem, {a, 64 * n}},
                                  {Function::bin_uiui, {~0UL, ~0UL - 1}}}) {
      require_few_steps(each, 1);
    }
  });
}

BOOST_AUTO_TEST_CASE(low_zero_limbs_and_small_powers_take_no_products) {
  on_some_backends([] {
    const mpz_class a = random_integer_of(2 * n);
    const mpz_class power = two_to_the(64 * n + 5);
    std::vector<Calculation> all{{Function::divexact, {3 * power * a, 3 * power}},
                                 {Function::powm, {3, 100, a}},
                                 {Function::powm, {a + 1, 12'345, a}},
                                 {Function::powm, {6, random_integer_of(2) + 64 * n, 7 * power}},
                                 {Function::powm, {3, random_integer_of(n), 1U << 31}},
                                 {Function::gcd, {a, power}}};
    for (const Function division : divisions) all.push_back({division, {-a, power}});
    for (const Calculation& each : all) require_few_steps(each, 64 << 20);
  });
}

BOOST_AUTO_TEST_CASE(every_rounding_beside_a_multiple_of_a_divisor_with_low_zeros) {
  on_every_backend([] {
    for (std::size_t round = 0; round < scaled(400, 30); ++round) {
      const std::size_t zeros = uniform(0, 1) * log_uniform(1, 64 * 1'200);
      const mpz_class odd = uniform(0, 3) == 0 ? 1 : random_integer_of(log_uniform(1, 1'200));
      const mpz_class d = (odd << zeros) * (uniform(0, 1) == 0 ? 1 : -1);
      // A quotient of all ones grows by a limb when it is rounded away from zero.
      const std::size_t qn = log_uniform(1, 300);
      const mpz_class q = uniform(0, 2) == 0 ? two_to_the(64 * qn) - 1 : random_integer_of(qn - 1);
      const std::array<mpz_class, 5> offsets{0, 1, -1, two_to_the(zeros), d / 3};
      const mpz_class multiple = q * d * (uniform(0, 1) == 0 ? 1 : -1);
      const auto place = static_cast<Place>(uniform(0, static_cast<std::size_t>(last_place)));
      const mpz_class dividend = multiple + offsets[uniform(0, 4)];
      const Options options = uniform(0, 2) == 0 ? Options{.progress = [](double) {}} : Options{};
      for (const Function division : divisions) {
        Calculation(division, {dividend, d}, place).check(options);
      }
      Calculation(Function::divexact, {multiple, d}, place).check(options);
      Calculation(Function::prepared_divexact, {multiple, d}, place).check(options);
    }
  });
}

// The low limbs that an exact division leaves out are then nearly a unit of the quotient.
BOOST_AUTO_TEST_CASE(an_exact_quotient_of_all_ones_by_a_divisor_whose_top_limb_is_one) {
  on_every_backend([] {
    for (const std::size_t qn : {20, 1'000}) {
      for (const std::size_t kept : {qn - 1, qn, qn + 1, qn + 2}) {
        const mpz_class d = two_to_the(64 * 3 * qn) + two_to_the(64 * (3 * qn - kept)) - 1;
        for (const Function function : {Function::divexact, Function::prepared_divexact}) {
          const Calculation calculation(function, {d * (two_to_the(64 * qn) - 1), d});
          calculation.check();
          calculation.check({.progress = [](double) {}});
        }
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(small_terms_of_either_sign_carry_through_a_huge_one) {
  on_some_backends([] {
    for (const int sign : {1, -1}) {
      std::vector<mpz_class> terms{two_to_the(64 * n), sign};
      for (std::size_t i = 0; i < 2'000; ++i) {
        terms.push_back(two_to_the(64 * (i % 7 == 0 ? log_uniform(1, 3'000) : 0)));
        terms.emplace_back(uniform(0, 1) == 0 ? 1 : -1);
      }
      Calculation(Function::sum, terms).check();
    }
  });
}

}  // namespace nttmul::test
