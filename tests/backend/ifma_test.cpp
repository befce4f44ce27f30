// The IFMA back end on any CPU: its real lanes and kernels over emulated instructions.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <string_view>
#include <vector>

#include "backend/emulated_ifma.hpp"
#include "backend/ifma_lanes.hpp"
#include "kernel/instantiate.hpp"
#include "kernel/small_product.hpp"
#include "multiply/cyclic.hpp"
#include "multiply/prepared.hpp"
#include "multiply/product.hpp"
#include "poly/modular.hpp"
#include "support/limbs.hpp"

namespace nttmul::test {
namespace {

using detail::Backend;
using detail::Context;
using detail::Kernels;
using detail::Shape;
using detail::Word;

constexpr Kernels kernels = detail::kernels_for<detail::IfmaLanes<EmulatedIfma>>(
    detail::SmallProduct<detail::Vectors<EmulatedIfma>>::multiply);
constexpr Backend emulated{"emulated", &kernels, detail::avx512ifma_tuning, [] { return true; }};
constexpr Context tuned{emulated};
constexpr Context forced{emulated, nullptr, true};

/// Dirty at first.
Limbs result_for(const Limbs& a, const Limbs& b) { return random_limbs(a.size() + b.size()); }

void check_schoolbook(const Limbs& a, const Limbs& b) {
  Limbs r = result_for(a, b);
  kernels.schoolbook(r.data(), a.data(), a.size(), b.data(), b.size());
  BOOST_TEST((r == gmp_product(a, b)), a.size() << " x " << b.size() << " limbs");
}

/// A product that fills the shape, as nearly balanced as its primes allow.
void check_shape(const Shape& shape, bool all_ones) {
  const std::size_t terms =
      std::min(shape.coefficients() / 2, detail::max_terms(shape.primes, shape.bits));
  const std::size_t bn = terms * shape.bits / 64;
  const std::size_t an = (shape.coefficients() - terms) * shape.bits / 64;
  const Limbs a = all_ones ? ones_limbs(an) : any_limbs(an);
  const Limbs b = all_ones ? ones_limbs(bn) : any_limbs(bn);
  detail::Plan plan{detail::Method::whole, shape, an, bn};
  account(plan, residue_words(shape) + shape.words(), 0);
  Limbs r = result_for(a, b);
  multiply_by_plan(r, a, b, plan, forced);
  BOOST_TEST((r == gmp_product(a, b)), shape.primes << " primes, " << shape.bits << " bits, "
                                                    << shape.rows << " rows of depth "
                                                    << shape.depth
                                                    << (shape.packed() ? ", packed" : ""));
}

const Backend* real_ifma() {
  for (const Backend& backend : detail::all_backends()) {
    if (backend.name == std::string_view("avx512ifma") && backend.is_supported()) return &backend;
  }
  return nullptr;
}

BOOST_AUTO_TEST_SUITE(emulated_ifma)

BOOST_AUTO_TEST_CASE(the_schoolbook_agrees_with_gmp) {
  for (std::size_t an = 1; an <= scaled(120, 60); ++an) {
    const Limbs a = any_limbs(an);
    check_schoolbook(a, a);
    check_schoolbook(a, any_limbs(uniform(1, an)));
    check_schoolbook(ones_limbs(an), ones_limbs(uniform(1, an)));
  }
  const Limbs widest = ones_limbs(detail::schoolbook_max_short);
  check_schoolbook(widest, widest);
  check_schoolbook(ones_limbs(detail::schoolbook_max_long), widest);
}

// The halves are most uneven when b is shortest, and a low half of ones carries into its sum.
BOOST_AUTO_TEST_CASE(karatsubas_step_agrees_with_gmp) {
  for (std::size_t an = detail::karatsuba_limbs; an <= detail::schoolbook_max_short;
       an += uniform(1, scaled(8, 80))) {
    const std::size_t shortest = std::max(detail::karatsuba_limbs, detail::ceil_div(3 * an, 4));
    const Limbs a = any_limbs(an);
    check_schoolbook(a, a);
    check_schoolbook(a, any_limbs(uniform(shortest, an)));
    check_schoolbook(run_limbs(an), run_limbs(shortest));
    check_schoolbook(ones_limbs(an), ones_limbs(an));
  }
}

BOOST_AUTO_TEST_CASE(every_width_and_count_of_rows_agrees_with_gmp) {
  constexpr int row_counts = detail::max_rows - detail::min_rows + 1;
  int turn = 0;
  for (int count = detail::min_integer_primes; count <= detail::max_primes; ++count) {
    for (int bits = detail::min_bits(count); bits <= detail::max_bits(count); ++bits, ++turn) {
      const Shape shape{count, bits, detail::min_rows + turn % row_counts, detail::min_depth};
      check_shape(shape, true);
      if (!light()) check_shape(shape, false);
    }
  }
  BOOST_TEST(turn >= row_counts);
}

BOOST_AUTO_TEST_CASE(deep_transforms_agree_with_gmp) {
  Shape shape{3, 64, detail::min_rows, detail::min_depth};
  // The last is too long for its roots to be stored.
  while (shape.blocks() <= 2 * scaled(detail::max_known_roots, 128)) {
    ++shape.depth;
    check_shape(shape, false);
  }
}

BOOST_AUTO_TEST_CASE(packed_residues_agree_with_gmp) {
  for (const int levels : {2, 4, 5}) {
    if (light() && levels > 2) break;
    const Shape shape{3, 64, detail::min_rows, levels + 4, 4, 2};
    check_shape(shape, false);
    if (levels == 2) check_shape(shape, true);
  }
}

BOOST_AUTO_TEST_CASE(every_kind_of_integer_product_agrees_with_gmp) {
  for (std::size_t round = 0; round < scaled(12, 3); ++round) {
    const Context& context = round % 2 == 0 ? forced : tuned;
    const Limbs a = any_limbs(log_uniform(1, 4000));
    const Limbs b = any_limbs(log_uniform(1, 1000));
    BOOST_TEST_INFO_SCOPE(a.size() << " x " << b.size() << " limbs");
    Limbs r = result_for(a, b);
    multiply(r, a, b, context);
    BOOST_TEST((r == gmp_product(a, b)), "plain");

    r = result_for(b, b);
    multiply(r, b, b, context);
    BOOST_TEST((r == gmp_product(b, b)), "square");

    r = result_for(a, b);
    detail::PreparedOperand(b, a.size(), context).multiply(r, a, context);
    BOOST_TEST((r == gmp_product(a, b)), "prepared");

    r = random_limbs(detail::next_cyclic_fit(b.size()));
    multiply_cyclic(r, a, a, context);
    BOOST_TEST((r == gmp_cyclic_product(r.size(), a, a)), "cyclic");
  }
}

BOOST_AUTO_TEST_CASE(polynomial_products_agree_with_gmp) {
  // One to three primes, each way to reduce, and moduli that serve as the prime themselves.
  for (const Word m : {Word{2}, Word{257}, Word{998244353}, Word{1000000007}, detail::primes[0],
                       Word{1} << 61, ~Word{0}, Word{0}}) {
    for (const bool largest : {false, true}) {
      const Limbs a = largest ? Limbs(500, m - 1) : random_limbs(uniform(1, 500));
      const Limbs b = largest ? Limbs(400, m - 1) : random_limbs(uniform(1, 500));
      Limbs r = random_limbs(a.size() + b.size() - 1);
      multiply_polynomials(r, a, b, m, forced);
      BOOST_TEST((r == gmp_convolution(a, b, m)), a.size() << " x " << b.size() << " modulo " << m);
    }
  }
}

// Even the top 12 bits of each lane, which no result depends on.
BOOST_AUTO_TEST_CASE(the_emulation_gives_the_same_words_as_the_hardware,
                     *boost::unit_test::precondition([](auto /*id*/) {
                       return boost::test_tools::assertion_result(real_ifma() != nullptr);
                     })) {
  const Shape shape{1, 64, detail::min_rows, 5};
  const Limbs words = random_limbs(shape.coefficients());
  const auto squared = [&](const Kernels& by) {
    detail::Tables tables;
    tables.prepare(by, shape);
    const detail::Mapping aligned(shape.bytes());
    Word* const rows = aligned.words();
    std::ranges::copy(words, rows);
    by.transform_rows(detail::RowMode::square, rows, rows, {0, shape.depth}, shape.rows,
                      tables.prime(0), {}, nullptr);
    return Limbs(rows, rows + words.size());
  };
  BOOST_TEST((squared(kernels) == squared(*real_ifma()->kernels)));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
