#include "arithmetic/root.hpp"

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

}  // namespace

BOOST_AUTO_TEST_CASE(roots_of_squares_and_their_neighbours_at_every_small_size) {
  for (std::size_t n = 1; n <= scaled(150, 20); ++n) check_roots(n);
}

BOOST_AUTO_TEST_CASE(roots_of_squares_and_their_neighbours_at_larger_sizes) {
  for (std::size_t round = 0; round < scaled(80, 4); ++round) {
    check_roots(log_uniform(100, scaled(20'000, 3'000)));
  }
}

}  // namespace nttmul::test
