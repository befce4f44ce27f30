#include "arithmetic/root.hpp"

#include "arithmetic/kth_root.hpp"
#include "arithmetic/ways.hpp"

namespace nttmul::test {
namespace {

void check_root(const mpz_class& a) {
  if (a == 0) return;
  mpz_class root;
  mpz_class remainder;
  mpz_sqrtrem(root.get_mpz_t(), remainder.get_mpz_t(), a.get_mpz_t());
  const std::size_t n = mpz_size(root.get_mpz_t());
  const Context route = any_route();
  for (const std::size_t rn : {n + 1, std::size_t{0}}) {
    Limbs s(n, dirt);
    Limbs r(rn, dirt);
    Computation computation(route, detail::root_needs(n, route.backend.crossovers));
    detail::square_root(s, r, limbs_of(a), computation);
    BOOST_REQUIRE_MESSAGE(to_mpz(s) == root && (rn == 0 || to_mpz(r) == remainder),
                          n << " limbs, " << rn << " of remainder, on " << describe(route));
  }
}

/// A root that ends in zeros or ones makes the radicand's top a square, or one less, at a step.
void check_roots(std::size_t n) {
  const std::size_t low = uniform(0, n - 1);
  const mpz_class top = any_number(n - low) << 64 * low;
  for (const mpz_class& s : {any_number(n), top, mpz_class(top - 1)}) {
    for (const int offset : {-1, 0, 1}) check_root(abs(s * s + offset));
    check_root(s * s + 2 * s);
  }
  check_root(any_number(2 * n));
  check_root(any_number(2 * n - 1));
}

void check_kth_root(const mpz_class& a, unsigned long k) {
  const Limbs radicand = limbs_of(a);
  if (detail::bit_length(radicand) <= k) return;
  mpz_class root;
  mpz_class remainder;
  mpz_rootrem(root.get_mpz_t(), remainder.get_mpz_t(), a.get_mpz_t(), k);
  const Context route = any_route();
  for (const std::size_t rn : {radicand.size(), std::size_t{0}}) {
    Limbs s(detail::kth_root_limbs(radicand, k), dirt);
    Limbs r(rn, dirt);
    Computation computation(route,
                            detail::kth_root_needs(radicand.size(), k, route.backend.crossovers));
    detail::kth_root(s, r, radicand, k, computation);
    BOOST_REQUIRE_MESSAGE(
        to_mpz(s) == root && (rn == 0 || to_mpz(r) == remainder),
        "degree " << k << ", " << radicand.size() << " limbs, on " << describe(route));
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(roots_of_powers_and_their_neighbours_for_any_degree) {
  for (std::size_t round = 0; round < scaled(400, 20); ++round) {
    const std::size_t bits = log_uniform(4, scaled(300'000, 20'000));
    const unsigned long k = log_uniform(2, uniform(0, 1) == 0 ? 4 : bits / 2);
    const std::size_t root_bits = std::max<std::size_t>(bits / k, 2);
    const mpz_class any = any_number(root_bits / 64 + 1) >> (63 - root_bits % 64);
    for (const mpz_class& s : {any, limb_power(root_bits / 64), mpz_class(any | 1)}) {
      mpz_class power;
      mpz_pow_ui(power.get_mpz_t(), s.get_mpz_t(), k);
      check_kth_root(abs(power + static_cast<long>(uniform(0, 2)) - 1), k);
    }
    check_kth_root(any_number(bits / 64 + 1), k);
  }
}

BOOST_AUTO_TEST_CASE(roots_of_squares_and_their_neighbours_at_every_small_size) {
  for (std::size_t n = 1; n <= scaled(150, 20); ++n) check_roots(n);
}

BOOST_AUTO_TEST_CASE(roots_of_squares_and_their_neighbours_at_larger_sizes) {
  for (std::size_t round = 0; round < scaled(80, 4); ++round) {
    check_roots(log_uniform(100, scaled(20'000, 3'000)));
  }
}

}  // namespace nttmul::test
