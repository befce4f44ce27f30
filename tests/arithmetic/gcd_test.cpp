#include "arithmetic/gcd.hpp"

#include <boost/test/unit_test.hpp>

#include "arithmetic/half_gcd.hpp"
#include "arithmetic/ways.hpp"
#include "support/pairs.hpp"

namespace nttmul::test {
namespace {

mpz_class value_of(detail::ConstLimbs x) { return to_mpz(Limbs(x.begin(), x.end())); }

/// A route whose thresholds are random and low, so that small numbers take every branch.
class LowRoute {
 public:
  LowRoute() : any_(any_route()), backend_(any_.backend) {
    detail::Crossovers& from = backend_.crossovers;
    from.vector_lehmer = uniform(0, 14);
    from.half_gcd = uniform(0, 40);
    from.gcd_rounds = uniform(0, 160);
    from.matrix_transform = uniform(0, 30);
    from.short_quotient = uniform(0, 20);
    from.division = from.long_division = uniform(0, 30);
  }

  [[nodiscard]] Context context() const {
    return {backend_, any_.options, any_.force_transform && backend_.crossovers.half_gcd > 20};
  }

 private:
  Context any_;
  Backend backend_;
};

void check_gcd(const mpz_class& a, const mpz_class& b, const Context& route) {
  mpz_class g;
  mpz_class s;
  mpz_class t;
  mpz_gcdext(g.get_mpz_t(), s.get_mpz_t(), t.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  const Limbs x = limbs_of(a);
  const Limbs y = limbs_of(b);
  const detail::Crossovers& crossovers = route.backend.crossovers;
  BOOST_TEST_INFO_SCOPE(x.size() << " and " << y.size() << " limbs on " << describe(route));
  {
    const Needs needs = detail::gcd_needs(x.size(), y.size(), crossovers);
    const Needs bound = detail::any_gcd_needs(x.size() + uniform(0, 9), y.size(), crossovers);
    BOOST_TEST_REQUIRE((needs.limbs <= bound.limbs && needs.longest <= bound.longest));
    Computation computation(route, needs);
    Computation::Frame frame(computation);
    BOOST_TEST_REQUIRE((value_of(detail::gcd(x, y, frame, computation)) == g));
  }
  const bool wants_t = uniform(0, 1) == 0;
  Computation computation(route,
                          detail::extended_gcd_needs(x.size(), y.size(), wants_t, crossovers));
  Computation::Frame frame(computation);
  const detail::Bezout found = detail::extended_gcd(x, y, wants_t, frame, computation);
  const int sign = found.negative ? -1 : 1;
  BOOST_TEST_REQUIRE((value_of(found.g) == g && sign * value_of(found.s) == s));
  if (wants_t) BOOST_TEST_REQUIRE((-sign * value_of(found.t) == t));
}

void for_each_hardness(std::size_t rounds, std::size_t least, std::size_t most,
                       const std::function<void(const mpz_class&, const mpz_class&)>& check) {
  for (int kind = 0; kind <= static_cast<int>(last_hardness); ++kind) {
    BOOST_TEST_INFO_SCOPE("hardness " << kind);
    for (std::size_t round = 0; round < rounds; ++round) {
      const auto [a, b] = hard_pair(static_cast<Hardness>(kind), log_uniform(least, most));
      check(a, b);
    }
  }
}

/// The contract of half_gcd, on the whole numbers.
void check_half_gcd(const mpz_class& a, const mpz_class& b) {
  const std::size_t n = mpz_size(std::max(a, b).get_mpz_t());
  if (n < 3) return;
  const std::size_t k = uniform(0, 1) == 0 ? (n - 1) / 2 : uniform(1, (n - 1) / 2);
  Limbs both = limbs_of(a + (b << 64 * n), 2 * n);
  Limbs entries(detail::half_gcd_limbs(k), dirt);
  detail::Matrix m = detail::Matrix::identity(entries);
  const LowRoute route;
  Computation computation(route.context(),
                          detail::half_gcd_needs(k, route.context().backend.crossovers));
  detail::half_gcd(m, detail::Pair(both, n), k, computation);

  BOOST_TEST_INFO_SCOPE(k << " of " << n << " limbs on " << describe(route.context()));
  const std::array e{value_of(m[0]), value_of(m[1]), value_of(m[2]), value_of(m[3])};
  BOOST_TEST_REQUIRE((e[0] * e[3] - e[1] * e[2] == 1));
  const mpz_class x = e[3] * a - e[1] * b;
  const mpz_class y = e[0] * b - e[2] * a;
  const mpz_class floor = limb_power(n - k);
  const mpz_class smaller = std::min(x, y);
  BOOST_TEST_REQUIRE((m.is_identity() || 2 * smaller > floor));
  BOOST_TEST_REQUIRE(
      (std::max(x, y) < floor << 65 || abs(x - y) < 2 * floor || smaller < 2 * floor));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(gcd)

BOOST_AUTO_TEST_CASE(the_cofactors_of_every_small_pair_are_gmps_at_any_scale) {
  const LowRoute route;
  for (const mpz_class& factor : {mpz_class(1), any_number(3), any_number(40)}) {
    for (int a = 1; a <= 12; ++a) {
      for (int b = 1; b <= 12; ++b) check_gcd(a * factor, b * factor, route.context());
    }
  }
}

BOOST_AUTO_TEST_CASE(hard_pairs_with_the_thresholds_forced_low) {
  for_each_hardness(scaled(300, 8), 1, scaled(300, 100),
                    [](const auto& a, const auto& b) { check_gcd(a, b, LowRoute().context()); });
}

BOOST_AUTO_TEST_CASE(hard_pairs_with_the_thresholds_as_they_are_tuned) {
  const std::vector<Backend> backends = supported_backends();
  for_each_hardness(scaled(8, 1), 200, scaled(12'000, 1'500), [&](const auto& a, const auto& b) {
    check_gcd(a, b, {backends[uniform(0, backends.size() - 1)]});
  });
}

BOOST_AUTO_TEST_CASE(a_half_gcd_goes_to_its_floor_and_no_further) {
  for_each_hardness(scaled(300, 8), 3, scaled(300, 100), check_half_gcd);
}

BOOST_AUTO_TEST_CASE(long_results_are_made_in_turn) {
  const std::size_t n = detail::lean_gcd_limbs * 3 / 5;
  check_gcd(to_mpz(random_limbs(n)) * 15, to_mpz(random_limbs(n)) * 35,
            {supported_backends().front()});
}

BOOST_AUTO_TEST_CASE(at_the_least_memory_limit_the_entries_are_multiplied_one_by_one) {
  const std::size_t n = scaled(30'000, 3'000);
  const auto [a, b] = hard_pair(Hardness::random, n);
  const Backend backend = supported_backends().front();
  const Options options{.memory_limit = Computation::least_limit(
                            detail::extended_gcd_needs(n + 1, n + 1, true, backend.crossovers))};
  check_gcd(a, b, {backend, &options});
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nttmul::test
