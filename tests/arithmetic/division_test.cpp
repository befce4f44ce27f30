#include "arithmetic/division.hpp"

#include "arithmetic/ways.hpp"

namespace nttmul::test {
namespace {

/// n = q d + r with r at or near an end of its range, or else any n: the ends are where an
/// estimate falls short.
mpz_class any_dividend(const mpz_class& d, std::size_t qn) {
  const mpz_class q = any_number(qn);
  const std::size_t dn = mpz_size(d.get_mpz_t());
  switch (uniform(0, 5)) {
    case 0:
      return q * d;
    case 1:
      return q * d + d - 1;
    case 2:
      return q * d + any_number(uniform(1, dn)) % d;
    case 3:
      return q * d + d - 1 - any_number(uniform(1, dn)) % d;
    default:
      return any_number(qn + dn - 1);
  }
}

/// divide(q, r, n) with both results, and with each alone.
template <class Divide>
void require_division(const mpz_class& n, const mpz_class& d, const Context& route,
                      const Divide& divide) {
  const Limbs dividend = limbs_of(n);
  const std::size_t dn = mpz_size(d.get_mpz_t());
  const Limbs quotient = limbs_of(n / d, dividend.size() - dn + 1);
  const Limbs remainder = limbs_of(n % d, dn);
  for (const int wanted : {1, 2, 3}) {
    Limbs q((wanted & 1) != 0 ? quotient.size() : 0, dirt);
    Limbs r((wanted & 2) != 0 ? dn : 0, dirt);
    divide(q, r, dividend);
    BOOST_REQUIRE_MESSAGE((q.empty() || q == quotient) && (r.empty() || r == remainder),
                          dividend.size() << " by " << dn << " limbs, results " << wanted << ", on "
                                          << describe(route));
  }
}

void check_division(std::size_t qn, std::size_t dn, const Context& route) {
  const mpz_class d = any_number(dn);
  require_division(any_dividend(d, qn), d, route, [&](Limbs& q, Limbs& r, const Limbs& n) {
    Computation computation(route, detail::division_needs(n.size(), dn, route.backend.crossovers));
    detail::divide(q, r, n, limbs_of(d), computation);
  });
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_small_shape_of_division) {
  for (std::size_t dn = 1; dn <= scaled(40, 9); ++dn) {
    for (std::size_t qn = 1; qn <= scaled(60, 12); ++qn) check_division(qn, dn, any_route());
  }
}

BOOST_AUTO_TEST_CASE(division_at_any_ratio_of_sizes) {
  for (std::size_t round = 0; round < scaled(500, 25); ++round) {
    const std::size_t dn = log_uniform(2, scaled(20'000, 3'000));
    const std::size_t qn = uniform(0, 1) == 0 ? uniform(dn / 2, 2 * dn) : log_uniform(1, 9 * dn);
    check_division(qn, dn, any_route());
  }
}

BOOST_AUTO_TEST_CASE(a_long_dividend_goes_to_gmp_in_slices) {
  const Backend backend = supported_backends().back();
  for (const std::size_t dn : {1, 2, 17}) {
    for (const std::size_t extra : {0, 1, 2}) {
      check_division(2 * detail::slice_limbs - 1 + extra, dn, {backend});
    }
  }
}

BOOST_AUTO_TEST_CASE(one_reducer_serves_dividends_of_any_size) {
  for (std::size_t round = 0; round < scaled(120, 8); ++round) {
    const std::size_t dn = log_uniform(1, 3'000);
    const mpz_class d = any_number(dn);
    const Limbs divisor = limbs_of(d);
    const Context route = any_route();
    const detail::Crossovers& crossovers = route.backend.crossovers;
    Limbs inverse(detail::Reducer::inverse_limbs(dn, crossovers));
    std::optional<detail::Reducer> reducer;
    {
      Computation computation(route, detail::Reducer::preparation_needs(dn, crossovers));
      reducer.emplace(divisor, inverse, detail::Keep::apart, computation);
    }
    for (const std::size_t qn : {dn, dn + 1, dn + 2, log_uniform(1, dn), uniform(dn, 5 * dn)}) {
      require_division(any_dividend(d, qn), d, route, [&](Limbs& q, Limbs& r, const Limbs& n) {
        Computation computation(route, detail::Reducer::needs(n.size(), dn, crossovers));
        reducer->divide(q, r, n, computation);
      });
    }
  }
}

}  // namespace nttmul::test
