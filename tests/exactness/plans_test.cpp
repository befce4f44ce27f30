// Every plan leaves room for the largest coefficients, in GMP's integers, up to the limit on size.
#include "staged/plans.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <nttmul/nttmul.hpp>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "backend/backend.hpp"
#include "plan/partial.hpp"
#include "plan/plan.hpp"
#include "poly/plan.hpp"
#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using namespace detail;
using Moduli = std::span<const Word>;

constexpr std::array tunings{avx512ifma_tuning, avx512f_tuning, avx2_tuning, neon_tuning,
                             portable_tuning};

mpz_class product_of(Moduli moduli) {
  mpz_class product = 1;
  for (const Word p : moduli) product *= p;
  return product;
}

Moduli first_primes(int count) { return Moduli(primes).first(count); }
mpz_class all_ones(int bits) { return (mpz_class(1) << bits) - 1; }
mpz_class coefficients_of(std::size_t limbs, int bits) {
  return (mpz_class(limbs) * 64 + bits - 1) / bits;
}

/// The most products of coefficients up to `largest` whose sum the moduli determine.
mpz_class capacity(Moduli moduli, const mpz_class& largest) {
  return (product_of(moduli) - 1) / (largest * largest);
}

bool is_packed_as_usual(const Shape& shape) {
  return pack({shape.primes, shape.bits, shape.rows, shape.depth}, {}) == shape;
}

// Each of these says what keeps a shape from being exact, or nothing.

std::string flaw_in_length(const Shape& shape, Moduli moduli, const mpz_class& length) {
  if (shape.rows < min_rows || shape.rows > max_rows || shape.depth < min_depth) return "no kernel";
  if (shape.packed() && !is_packed_as_usual(shape))
    return "not a shape that panels_test.cpp checks";
  const mpz_class blocks = mpz_class(shape.rows) << shape.depth;
  if (blocks * block_words < length) return "too short";
  const auto lacks_roots = [&](Word p) { return blocks > (Word{1} << std::countr_zero(p - 1)); };
  return std::ranges::any_of(moduli, lacks_roots) ? "a prime lacks its roots" : "";
}

std::string flaw_in_sums(const Shape& shape, const mpz_class& terms, const mpz_class& length) {
  if (shape.primes < min_integer_primes || shape.primes > max_primes ||
      shape.bits < min_bits(shape.primes) || shape.bits > max_bits(shape.primes)) {
    return "no layout";
  }
  const Moduli moduli = first_primes(shape.primes);
  if (terms > capacity(moduli, all_ones(shape.bits))) return "too few primes";
  return flaw_in_length(shape, moduli, length);
}

std::string flaw_in_product(const Shape& shape, std::size_t an, std::size_t bn) {
  if (shape.bits == 0) return "no shape";
  const mpz_class a = coefficients_of(an, shape.bits);
  const mpz_class b = coefficients_of(bn, shape.bits);
  return flaw_in_sums(shape, std::min(a, b), a + b - 1);
}

std::string flaw_in_cyclic(const Shape& shape, std::size_t n) {
  if (!std::has_single_bit(static_cast<unsigned>(shape.rows))) return "truncated";
  const mpz_class length = mpz_class(shape.rows * block_words) << shape.depth;
  if (length * shape.bits != mpz_class(n) * 64) return "wraps at the wrong bit";
  return flaw_in_sums(shape, length, length);
}

std::string flaw_in_basecase(std::size_t an, std::size_t bn, bool square, const Tuning& tuning) {
  const auto [shorter, longer] = std::minmax(an, bn);
  const bool fits = longer <= schoolbook_max_long && shorter <= schoolbook_max_short;
  return !fits && prefers_schoolbook(longer, shorter, square, tuning) ? "past the schoolbook" : "";
}

std::string flaw_in_plan(const Plan& plan, const Problem& problem, const Tuning& tuning) {
  switch (plan.method) {
    case Method::gmp:
      return "";
    case Method::basecase:
      if (plan.total_bytes == never) return "no plan";
      return flaw_in_basecase(problem.an, problem.bn, problem.square, tuning);
    case Method::tiled:
      return flaw_in_basecase(plan.a_piece, plan.b_piece, false, tuning);
    case Method::whole:
      return flaw_in_product(plan.shape, problem.an, problem.bn);
    case Method::streamed:
      return flaw_in_product(plan.shape, plan.a_piece, plan.b_piece);
  }
  return "no method";
}

std::string flaw_in_polynomial(const PolynomialPlan& plan, std::size_t an, std::size_t bn, Word m) {
  const Word largest = m - 1;
  if (largest > all_ones(plan.digits == 1 ? max_digit_bits : 64)) return "too few digits";
  if (plan.own_prime) {
    if (plan.shape.primes != 1 || mpz_probab_prime_p(mpz_class(m).get_mpz_t(), 25) == 0) {
      return "not a prime";
    }
    if (m >> prime_bits != 0 || !fits_lanes(m)) return "does not fit the lanes";
    return flaw_in_length(plan.shape, {&m, 1}, an + bn - 1);
  }
  if (plan.shape.primes < 1 || plan.shape.primes > CoefficientModulus::max_primes)
    return "no kernel";
  const Moduli moduli = first_primes(plan.shape.primes);
  if (largest != 0 && bn > capacity(moduli, largest)) return "too few primes";
  return flaw_in_length(plan.shape, moduli, an + bn - 1);
}

/// Stops the test at a flaw, and says where it is.
void require_none(const std::string& flaw, const auto&... where) {
  if (flaw.empty()) return;
  std::ostringstream message;
  (message << ... << where);
  BOOST_FAIL(flaw << ": " << message.str());
}

/// The last size for which each width is exact, powers of two, and the neighbours of both.
std::vector<std::size_t> edges() {
  std::set<std::size_t> sizes;
  const auto around = [&](const mpz_class& n) {
    for (const int step : {-1, 0, 1}) {
      if (n + step >= 1 && n + step <= max_limbs) sizes.insert(n.get_ui() + step);
    }
  };
  for (std::size_t n = 1; n <= max_limbs; n *= 2) around(n);
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    for (int bits = min_bits(count); bits <= max_bits(count); ++bits) {
      around(capacity(first_primes(count), all_ones(bits)) * bits / 64);
    }
  }
  return {sizes.begin(), sizes.end()};
}

/// visit(an, bn), for 1 <= bn <= an within the limit: at the edges, and at random.
template <class Visit>
void for_each_size(const Visit& visit) {
  const auto visit_if_allowed = [&](std::size_t x, std::size_t y) {
    if (x != 0 && y != 0 && x + y <= max_limbs) visit(std::max(x, y), std::min(x, y));
  };
  for (const std::size_t n : edges()) {
    for (const std::size_t other : {n, n + 1, 5 * n, max_limbs - n, log_uniform(1, max_limbs)}) {
      visit_if_allowed(n, other);
    }
    visit_if_allowed(n / 2, n - n / 2);
  }
  for (std::size_t round = 0; round < scaled(3000, 100); ++round) {
    const std::size_t n = log_uniform(1, max_limbs / 2);
    visit_if_allowed(n, round % 4 == 0 ? n : log_uniform(1, max_limbs));
  }
}

BOOST_AUTO_TEST_SUITE(plans)

BOOST_AUTO_TEST_CASE(no_width_allows_more_terms_than_its_primes_hold) {
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    for (int bits = min_bits(count); bits <= max_bits(count); ++bits) {
      BOOST_TEST((max_terms(count, bits) <= capacity(first_primes(count), all_ones(bits))),
                 count << " primes, " << bits << " bits");
    }
  }
}

BOOST_AUTO_TEST_CASE(every_layout_holds_its_coefficients_and_radices) {
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    for (int bits = min_bits(count); bits <= max_bits(count); ++bits) {
      BOOST_TEST_INFO_SCOPE(count << " primes, " << bits << " bits");
      const int digits = digits_for(count);
      const Layout& layout = layout_for(bits, digits);
      BOOST_TEST(layout.digits == digits);
      BOOST_TEST(layout.position[digits - 1] + layout.width[digits - 1] == bits);
      for (int t = 1; t < count; ++t) {
        mpz_class radix;
        for (int k = radix_digits(count, t) - 1; k >= 0; --k) {
          const int width = layout.width[k % digits];
          const Fraction& fraction = layout.radix[t][k];
          radix = (radix << width) + (fraction.numerator >> (52 - width));
          BOOST_TEST((fraction.numerator & low_bits(52 - width)) == 0U);
          BOOST_TEST(((mpq_class(fraction.value) << 52) == fraction.numerator));
        }
        BOOST_TEST((radix == product_of(first_primes(t))));
      }
    }
  }
}

// Whatever the tuning, the planner chooses among these.
BOOST_AUTO_TEST_CASE(every_shape_on_offer_is_exact) {
  for_each_size([](std::size_t an, std::size_t bn) {
    BOOST_TEST_REQUIRE(fit_product(an, bn, max_primes).has_value(), an << " x " << bn);
    for (int count = min_integer_primes; count <= max_primes; ++count) {
      if (const auto shape = fit_product(an, bn, count)) {
        require_none(flaw_in_product(*shape, an, bn), an, " x ", bn, ", ", count, " primes");
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(every_shape_for_a_part_or_a_sum_is_exact) {
  for_each_size([](std::size_t an, std::size_t bn) {
    const std::size_t products = log_uniform(2, 32);
    for (int count = min_integer_primes; count <= max_primes; ++count) {
      if (const auto shape = fit_wrapped(an, bn, count)) {
        const mpz_class terms = coefficients_of(bn, shape->bits);
        require_none(std::has_single_bit(static_cast<unsigned>(shape->rows))
                         ? flaw_in_sums(*shape, terms, coefficients_of(an, shape->bits))
                         : "truncated",
                     an, " x ", bn, " wrapped, ", count, " primes");
      }
      if (const auto shape = fit_sum(an + bn, products * bn, products, count)) {
        const mpz_class a = coefficients_of(an, shape->bits);
        const mpz_class b = coefficients_of(bn, shape->bits);
        require_none(flaw_in_sums(*shape, products * b, a + b - 1), products, " times ", an, " x ",
                     bn, ", ", count, " primes");
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(every_plan_is_exact_under_any_memory_limit) {
  std::set<Method> methods;
  std::set<Method> packed_methods;
  for_each_size([&](std::size_t an, std::size_t bn) {
    const Tuning& tuning = tunings[uniform(0, tunings.size() - 1)];
    Problem problem{an, bn, an == bn && uniform(0, 1) == 0,
                    static_cast<unsigned>(log_uniform(1, 64))};
    problem.watched = uniform(0, 3) == 0;
    problem.force_transform = uniform(0, 7) == 0;
    const std::size_t unlimited = plan_product(problem, tuning, {}).total_bytes;
    for (const std::size_t limit : {std::size_t{0}, unlimited - 1, unlimited / 3, std::size_t{1}}) {
      problem.memory_limit = limit;
      const Plan plan = plan_product(problem, tuning, {});
      methods.insert(plan.method);
      if (plan.shape.packed()) packed_methods.insert(plan.method);
      require_none(flaw_in_plan(plan, problem, tuning), an, " x ", bn, " in ", limit, " bytes");
    }
  });
  BOOST_TEST(methods.size() == 5U);
  BOOST_TEST(packed_methods.size() == 2U);
}

BOOST_AUTO_TEST_CASE(a_prepared_operand_is_exact_with_any_other) {
  for_each_size([](std::size_t longer, std::size_t shorter) {
    const Tuning& tuning = tunings[uniform(0, tunings.size() - 1)];
    for (const auto& [expected, bn] : {std::pair(longer, shorter), std::pair(shorter, longer)}) {
      const Plan prepared = plan_prepared(expected, bn, tuning, {});
      for (const std::size_t an :
           {expected, prepared.a_piece + 1, log_uniform(1, max_limbs - bn)}) {
        const Plan plan = replan_prepared(prepared, an, 2, 0, tuning, {});
        BOOST_TEST_REQUIRE((plan.shape == prepared.shape && plan.b_piece == bn));
        require_none(flaw_in_plan(plan, {an, bn}, tuning), an, " x ", bn, ", prepared for ",
                     expected);
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(every_staged_plan_is_exact_up_to_its_own_limit) {
  std::size_t longest = 0;
  for_each_staged_plan([&](const StagedPlan& plan) {
    const Shape shape{plan.shape.primes, plan.shape.bits, plan.shape.rows, plan.shape.depth};
    require_none(flaw_in_product(shape, plan.an, plan.bn), plan.an, " x ", plan.bn, ", staged");
    BOOST_TEST(plan.limbs_in(shape.blocks()) >= plan.an + plan.bn);
    longest = std::max(longest, shape.blocks());
  });
  BOOST_TEST(longest == max_staged_blocks);

  // The limit fills the longest transform, and a bit more in each coefficient would overflow.
  const std::size_t coefficients = max_staged_blocks * block_words;
  const auto bits = static_cast<int>(64 * max_staged_limbs / coefficients);
  BOOST_TEST(64 * max_staged_limbs == bits * coefficients);
  BOOST_TEST((capacity(primes, all_ones(bits + 1)) < coefficients / 2));
}

// A cyclic shape has a power of two of coefficients, so these are all the sizes that can have one.
BOOST_AUTO_TEST_CASE(every_cyclic_shape_is_exact) {
  std::size_t largest = 0;
  const auto check = [&](std::size_t n) {
    if (const auto shape = n <= max_limbs ? fit_cyclic(n) : std::nullopt) {
      require_none(flaw_in_cyclic(*shape, n), n, " limbs");
      largest = std::max(largest, n);
    }
  };
  for (std::size_t length = 64; length <= 64 * max_limbs; length *= 2) {
    for (int bits = 1; bits <= 2 * max_bits(max_primes); ++bits) check(length / 64 * bits);
  }
  for_each_size([&](std::size_t an, std::size_t /*bn*/) { check(an); });
  BOOST_TEST(largest > max_limbs / 2);
}

BOOST_AUTO_TEST_CASE(every_polynomial_plan_is_exact) {
  std::set<int> counts;  // of primes, where 0 is the modulus itself
  const auto check = [&](std::size_t an, std::size_t bn, Word m) {
    const PolynomialPlan plan = plan_polynomial(an, bn, m);
    counts.insert(plan.own_prime ? 0 : plan.shape.primes);
    require_none(flaw_in_polynomial(plan, an, bn, m), an, " x ", bn, " modulo ", m);
  };
  // Two composites that have roots of unity, the second a strong pseudoprime, are among these.
  constexpr std::array<Word, 12> moduli{
      0,   1,         2,         193,       257 * 257,       4294967297,
      641, 998244353, primes[0], 1UL << 46, (1UL << 46) + 1, ~Word{0}};
  for_each_size([&](std::size_t an, std::size_t bn) {
    check(an, bn, moduli[uniform(0, moduli.size() - 1)]);
    check(an, bn, (rng()() >> uniform(0, 63) << uniform(0, 32)) + 1);
    // The last modulus that each count of primes holds, and the first that it does not.
    for (int count = 1; count < CoefficientModulus::max_primes; ++count) {
      const mpz_class last = sqrt((product_of(first_primes(count)) - 1) / bn) + 1;
      if (!last.fits_ulong_p()) continue;
      check(an, bn, last.get_ui());
      check(an, bn, last.get_ui() + 1);
    }
  });
  BOOST_TEST(counts.size() == CoefficientModulus::max_primes + 1U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
