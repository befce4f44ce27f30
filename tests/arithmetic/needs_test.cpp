// The estimates of memory, against the peaks that the algorithms and GMP really reach.
#include <boost/test/unit_test.hpp>
#include <functional>

#include "arithmetic/division.hpp"
#include "arithmetic/power.hpp"
#include "arithmetic/root.hpp"
#include "arithmetic/sequences.hpp"
#include "arithmetic/ways.hpp"
#include "integer/crossover.hpp"
#include "support/gmp_heap.hpp"

namespace nttmul::test {
namespace {

using Algorithm = std::function<void(Computation&)>;

bool fits(std::size_t limbs, Needs needs, const Context& route, const Algorithm& algorithm) {
  needs.limbs = limbs;
  Computation computation(route, needs);
  try {
    algorithm(computation);
    return true;
  } catch (const Error& error) {
    BOOST_TEST_REQUIRE(error.status() == NTTMUL_ERROR_INTERNAL, error.what());
    return false;
  }
}

/// The peak is at most the estimate, and no less than a quarter of it.
void check_estimate(const Needs& needs, const Context& route, const Algorithm& algorithm) {
  BOOST_TEST_INFO_SCOPE(describe(route));
  BOOST_TEST(fits(needs.limbs, needs, route, algorithm));
  if (needs.limbs >= 1'000) BOOST_TEST(!fits(needs.limbs / 4, needs, route, algorithm));
}

/// With the crossovers, or without.
Context some_route() {
  const std::vector<Context> routes = every_route();
  return uniform(0, 1) == 0 ? any_route() : routes[uniform(0, routes.size() - 1)];
}

std::size_t some_size() { return log_uniform(2, scaled(6'000, 600)); }

Limbs trimmed_limbs(std::size_t n) { return limbs_of(any_number(n)); }

std::size_t rounds() { return scaled(150, 15); }

}  // namespace

BOOST_AUTO_TEST_SUITE(needs)

BOOST_AUTO_TEST_CASE(too_low_an_estimate_is_not_taken_for_a_lack_of_memory) {
  Computation computation(any_route(), {.limbs = 10});
  Computation::Frame frame(computation);
  frame.take(10);
  BOOST_CHECK_EXCEPTION(frame.take(1), Error,
                        [](const Error& error) { return error.status() == NTTMUL_ERROR_INTERNAL; });
}

BOOST_AUTO_TEST_CASE(of_a_division_cover_its_peak) {
  for (std::size_t round = 0; round < rounds(); ++round) {
    const Limbs d = trimmed_limbs(some_size());
    // A short quotient needs its temporaries only for a multiple.
    const Limbs n = limbs_of(to_mpz(d) * any_number(some_size() - 1));
    Limbs q(n.size() - d.size() + 1);
    Limbs r(d.size());
    const Context route = some_route();
    BOOST_TEST_INFO_SCOPE(n.size() << " by " << d.size());
    check_estimate(detail::division_needs(n.size(), d.size(), route.backend.crossovers), route,
                   [&](Computation& computation) {
                     detail::divide(q, r, n, d, computation);
                     detail::divide(q, {}, n, d, computation);
                   });
  }
}

BOOST_AUTO_TEST_CASE(of_a_root_cover_its_peak) {
  for (std::size_t round = 0; round < rounds(); ++round) {
    Limbs s(some_size());
    Limbs r(s.size() + 1);
    const Limbs a = trimmed_limbs(2 * s.size() - uniform(0, 1));
    const Context route = some_route();
    BOOST_TEST_INFO_SCOPE(a.size() << " limbs");
    check_estimate(detail::root_needs(s.size(), route.backend.crossovers), route,
                   [&](Computation& computation) { detail::square_root(s, r, a, computation); });
  }
}

BOOST_AUTO_TEST_CASE(of_powers_cover_their_peaks) {
  for (std::size_t round = 0; round < rounds() / 3; ++round) {
    // A base of 1, or a modulus with low zeros, would leave most of the room unused.
    Limbs a = trimmed_limbs(log_uniform(1, 300));
    Limbs m = trimmed_limbs(some_size() / 4 + 1);
    a[0] |= 2;
    m[0] |= 5;
    const Limbs e{log_uniform(2, 60)};
    const Context route = some_route();
    BOOST_TEST_INFO_SCOPE(a.size() << " limbs to the power " << e[0] << ", modulo " << m.size());
    Limbs r(detail::power_limbs(a, e[0]));
    check_estimate(detail::power_needs(a, e[0]), route,
                   [&](Computation& computation) { detail::power(r, a, e[0], computation); });
    r.resize(m.size());
    check_estimate(
        detail::modular_power_needs(a.size(), detail::vanishes_modulo_twos(a, e, m), e, m, route),
        route, [&](Computation& computation) { detail::modular_power(r, a, e, m, computation); });
  }
}

BOOST_AUTO_TEST_CASE(for_any_divisor_cover_those_for_each) {
  for (std::size_t round = 0; round < 200 * rounds(); ++round) {
    const detail::Crossovers crossovers = some_route().backend.crossovers;
    const std::size_t most = log_uniform(1, 3'000'000);
    const std::size_t nn = uniform(0, 1) == 0 ? most : uniform(1, most);
    const std::size_t part = uniform(0, 1) == 0 ? uniform(1, nn) : log_uniform(1, nn);
    const std::size_t dn = uniform(0, 1) == 0 ? part : nn + 1 - part;
    const Needs bound = detail::any_division_needs(most, crossovers);
    const Needs needs = detail::division_needs(nn, dn, crossovers);
    BOOST_TEST_REQUIRE((needs.limbs <= bound.limbs && needs.longest <= bound.longest),
                       nn << " by " << dn << ", of at most " << most);
  }
}

// GMP aborts where it is refused memory, and an estimate of 0 lets it run on a worker.
BOOST_AUTO_TEST_CASE(of_gmp_cover_what_it_takes_from_the_heap) {
  for (std::size_t round = 0; round < 4 * rounds(); ++round) {
    const std::size_t bn = round % 8 == 0 ? uniform(500, 512) : log_uniform(1, 2'800);
    const std::size_t an = bn + log_uniform(1, scaled(30'000, 3'000)) - 1;
    const Limbs a = trimmed_limbs(an);
    const Limbs b = trimmed_limbs(bn);
    Limbs r(2 * an);
    Limbs rest(an);
    BOOST_TEST_INFO_SCOPE(an << " and " << bn << " limbs");
    const auto peak = [](const auto& call) {
      const GmpHeap heap;
      call();
      return heap.peak_bytes();
    };
    BOOST_TEST(peak([&] { mpn_mul(r.data(), a.data(), an, b.data(), bn); }) <=
               detail::gmp_heap_bytes(an, bn));
    BOOST_TEST(peak([&] { mpn_sqr(r.data(), b.data(), bn); }) <= detail::gmp_heap_bytes(bn, bn));
    BOOST_TEST(peak([&] { mpn_tdiv_qr(r.data(), rest.data(), 0, a.data(), an, b.data(), bn); }) <=
               detail::gmp_division_limbs(an, bn) * sizeof(Word));
    BOOST_TEST(peak([&] { mpn_sqrtrem(r.data(), rest.data(), a.data(), an); }) <=
               detail::gmp_root_limbs((an + 1) / 2) * sizeof(Word));
  }
}

BOOST_AUTO_TEST_CASE(of_gmp_cover_its_functions_on_integers) {
  using namespace detail::integer;
  for (std::size_t round = 0; round < 2 * rounds(); ++round) {
    const std::size_t dn = log_uniform(1, scaled(9'000, 5'000));
    const mpz_class divisor = any_number(dn);
    const mpz_class multiple = divisor * any_number(log_uniform(1, 2'000));
    const mpz_class few = any_number(uniform(1, 3));
    const mpz_srcptr n = multiple.get_mpz_t();
    const mpz_srcptr d = divisor.get_mpz_t();
    const std::size_t nn = mpz_size(n);
    std::array<mpz_class, 3> results;
    for (mpz_class& x : results) mpz_realloc2(x.get_mpz_t(), 64 * (nn + 4));
    const auto [x, y, z] =
        std::array{results[0].get_mpz_t(), results[1].get_mpz_t(), results[2].get_mpz_t()};
    BOOST_TEST_INFO_SCOPE(nn << " and " << dn << " limbs");
    const auto peak_limbs = [](auto function, auto... arguments) {
      const GmpHeap heap;
      function(arguments...);
      return heap.peak_bytes() / sizeof(Word);
    };
    BOOST_TEST(peak_limbs(mpz_tdiv_q, x, n, d) <=
               gmp_division_limbs(Rounding::to_zero, false, nn, dn));
    BOOST_TEST(peak_limbs(mpz_cdiv_q, x, n, d) <= gmp_division_limbs(Rounding::up, false, nn, dn));
    BOOST_TEST(peak_limbs(mpz_divexact, x, n, d) <=
               gmp_division_limbs(Rounding::exact, false, nn, dn));
    const mpz_srcptr f = few.get_mpz_t();
    BOOST_TEST(peak_limbs(mpz_gcdext, x, y, z, f, d) <= gmp_gcd_limbs(mpz_size(f), dn));
    BOOST_TEST(peak_limbs(mpz_invert, x, f, n) <= gmp_gcd_limbs(mpz_size(f), nn));
    BOOST_TEST(peak_limbs(mpz_lcm, x, d, f) <= gmp_gcd_limbs(mpz_size(f), dn));
    const Word k = log_uniform(3, 64 * dn);
    BOOST_TEST(peak_limbs(mpz_rootrem, x, y, d, k) <= gmp_kth_root_limbs(dn, k));
    BOOST_TEST(peak_limbs(mpz_root, x, d, k) <= gmp_kth_root_limbs(dn, k));

    // With the room that it is given, GMP must not enlarge the result.
    const auto check_sequence = [&](auto function, std::size_t limbs, auto... index) {
      mpz_realloc2(results[0].get_mpz_t(), 64 * gmp_sequence_room(limbs));
      BOOST_TEST(peak_limbs(function, results[0].get_mpz_t(), index...) <=
                 gmp_sequence_limbs(limbs));
    };
    const Word i = log_uniform(2, 30'000);
    const Word above = log_uniform(2 * i, uniform(0, 1) == 0 ? 40 * i : ~Word{0} / 4);
    check_sequence(mpz_fac_ui, detail::factorial_limbs(i), i);
    check_sequence(mpz_fib_ui, detail::fibonacci_limbs(10 * i), 10 * i);
    check_sequence(mpz_primorial_ui, detail::primorial_limbs(10 * i), 10 * i);
    check_sequence(mpz_bin_uiui, detail::binomial_limbs(above, i / 8 + 2), above, i / 8 + 2);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nttmul::test
