// The stated errors of partial products and of reciprocals, on which every later bound rests.
#include "arithmetic/factor.hpp"

#include "arithmetic/reciprocal.hpp"
#include "arithmetic/ways.hpp"

namespace nttmul::test {
namespace {

using detail::Factor;
using detail::Keep;
using detail::Part;

Keep any_keep() { return static_cast<Keep>(uniform(0, 2)); }

/// That part of a * b, from a factor that expects it.
Limbs part_of(const Limbs& a, const Limbs& b, Part part, const Context& route) {
  Computation computation(route, {a.size() + b.size(), a.size() + b.size()});
  const Factor factor(b, a.size(), part, any_keep(), computation);
  Limbs room(a.size() + b.size(), dirt);
  const auto written = factor.multiply(room, a, part, computation);
  return {written.begin(), written.end()};
}

std::size_t any_size() { return log_uniform(1, scaled(40'000, 6'000)); }

}  // namespace

BOOST_AUTO_TEST_CASE(limbs_of_a_product_are_off_by_at_most_one) {
  for (std::size_t round = 0; round < scaled(600, 40); ++round) {
    const Limbs a = any_limbs(any_size());
    const Limbs b = any_limbs(uniform(a.size() / 4 + 1, a.size()));
    const std::size_t size = a.size() + b.size();
    const std::size_t low = uniform(0, size - 1);
    const std::size_t high = uniform(0, 2) == 0 ? size : uniform(low + 1, size);
    const Context route = any_route();
    const mpz_class error =
        to_mpz(part_of(a, b, Part::limbs(low, high), route)) - (to_mpz(a) * to_mpz(b) >> 64 * low);
    const bool within = high == size ? error >= -1 && error <= 0
                                     : ((error + 1) & (limb_power(high - low) - 1)) <= 2;
    BOOST_REQUIRE_MESSAGE(within, a.size() << " x " << b.size() << ", limbs " << low << " to "
                                           << high << " on " << describe(route));
  }
}

BOOST_AUTO_TEST_CASE(a_residue_is_congruent_to_the_product) {
  std::size_t wrapped = 0;
  for (std::size_t round = 0; round < scaled(400, 40); ++round) {
    const Limbs b = any_limbs(any_size());
    const Limbs a = any_limbs(uniform(b.size() / 2 + 1, 3 * b.size()));
    const Context route = any_route();
    const Limbs residue = part_of(a, b, Part::residue(b.size() + 1), route);
    const mpz_class difference = to_mpz(a) * to_mpz(b) - to_mpz(residue);
    BOOST_REQUIRE_MESSAGE(residue.size() >= detail::shortest_residue(b.size() + 1) &&
                              difference % (limb_power(residue.size()) - 1) == 0,
                          a.size() << " x " << b.size() << " on " << describe(route));
    wrapped += residue.size() < a.size() + b.size() ? 1 : 0;
  }
  BOOST_TEST(wrapped > 0U);
}

BOOST_AUTO_TEST_CASE(a_kept_transform_survives_the_growth_of_the_scratch) {
  const Limbs a = random_limbs(3'000);
  const Limbs large = random_limbs(scaled(300'000, 60'000));
  const Context route = eager_routes().front();
  for (const Limbs& b : {a, random_limbs(large.size() / 3)}) {
    detail::Workspace::release_idle();
    Computation computation(route, {0, 2 * large.size()});
    const Factor factor(b, a.size(), Part::whole(), Keep::scratch, computation);
    Limbs r(2 * large.size());
    computation.multiply(r, large, large);
    r.resize(a.size() + b.size());
    factor.multiply(r, a, Part::whole(), computation);
    BOOST_TEST((r == gmp_product(a, b)));
  }
}

// So a computation that has started never runs into its memory limit.
BOOST_AUTO_TEST_CASE(the_least_scratch_is_enough_for_any_product) {
  for (std::size_t round = 0; round < scaled(20'000, 300); ++round) {
    const std::size_t an = log_uniform(1, max_limbs / 2);
    const std::size_t bn = round % 2 == 0 ? log_uniform(1, an) : uniform(1, an);
    const Options options{static_cast<unsigned>(log_uniform(1, 64)),
                          detail::least_scratch_bytes(an + bn)};
    for (const Backend& backend : detail::all_backends()) {
      const detail::Plan plan = detail::plan_for(an, bn, false, {backend, &options});
      BOOST_REQUIRE_MESSAGE(plan.total_bytes <= options.memory_limit,
                            an << " x " << bn << " on " << backend.name);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_reciprocal_keeps_its_bound_whatever_limbs_follow) {
  for (std::size_t round = 0; round < scaled(1500, 60); ++round) {
    const std::size_t precision = log_uniform(1, 3'000);
    const mpz_class d = any_number(uniform(0, 1) == 0 ? precision + 3 : uniform(1, precision + 3));
    const Context route = any_route();
    Computation computation(route, detail::reciprocal_needs(precision));
    Limbs x(precision + 2, dirt);
    detail::reciprocal(x, limbs_of(d), computation);

    const mpz_class least = d << 64 * (precision + 3 - mpz_size(d.get_mpz_t()));
    const mpz_class one = limb_power(2 * precision + 4);
    BOOST_REQUIRE_MESSAGE(
        (least + 1) * to_mpz(x) <= one && one - least * to_mpz(x) < 7 * limb_power(precision + 3),
        "precision " << precision << " on " << describe(route));
  }
}

}  // namespace nttmul::test
