// Whole products over bounds. The real driver chains the stages here, so these rely on no stated
// bound between them.
#include <boost/test/unit_test.hpp>
#include <vector>

#include "exactness/models.hpp"
#include "multiply/cyclic.hpp"
#include "multiply/prepared.hpp"
#include "multiply/product.hpp"
#include "plan/partial.hpp"
#include "poly/modular.hpp"
#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using namespace detail;

/// Operands of n limbs, and a model in the place of a back end.
class Products {
 public:
  Products(const Model& model, std::size_t n, unsigned threads)
      : model_(model),
        backend_{model.name, &model.kernels, portable_tuning, [] { return true; }},
        a_(n),
        b_(n),
        r_(2 * n) {
    options_.threads = threads;
  }

  void limit_memory(std::size_t bytes) { options_.memory_limit = bytes; }
  [[nodiscard]] Plan plan() const { return plan_for(a_.size(), b_.size(), false, context_); }

  void plain() {
    check_clean(model_, [&] { multiply(r_, a_, b_, context_); });
  }

  void other_kinds() {
    const ConstLimbs few = ConstLimbs(b_).first(b_.size() / 20);
    check_clean(model_, [&] { multiply(r_, a_, a_, context_); });
    check_clean(model_, [&] { multiply(result(a_.size() + few.size()), a_, few, context_); });
    check_clean(model_,
                [&] { multiply_cyclic(result(next_cyclic_fit(a_.size())), a_, b_, context_); });
    check_clean(model_,
                [&] { PreparedOperand(b_, a_.size(), context_).multiply(r_, a_, context_); });
    for (const Word m : {Word{998244353}, Word{0}}) {
      check_faultless(model_,
                      [&] { multiply_polynomials(result(r_.size() - 1), a_, b_, m, context_); });
    }
  }

  void sum() {
    const std::size_t n = a_.size() - 1;
    const ConstLimbs a = ConstLimbs(a_).first(n);
    const ConstLimbs b = ConstLimbs(b_).first(n);
    const Factors terms[] = {{a, b}, {a, a}, {b, a}};
    const auto plan = plan_sum({2 * n, 3 * n, 3, 1}, 1, 0, portable_tuning, {});
    BOOST_TEST_REQUIRE(plan.has_value());
    check_clean(model_, [&] { sum_by_plan(result(2 * n + 1), terms, *plan, context_); });
  }

  void packed(const Shape& shape) {
    check_clean(model_, [&] { multiply_by_plan(r_, a_, b_, plan_of(shape, false), context_); });
  }

  void packed_square_and_prepared(const Shape& shape) {
    check_clean(model_, [&] { multiply_by_plan(r_, a_, a_, plan_of(shape, true), context_); });
    check_clean(model_, [&] {
      std::vector<Word> transforms(residue_words(shape));
      transform_operand(transforms.data(), b_, plan_of(shape, false), context_);
      multiply_transformed(r_, a_, transforms.data(), plan_of(shape, false), context_);
    });
  }

 private:
  Limbs result(std::size_t size) { return Limbs(r_).first(size); }

  [[nodiscard]] Plan plan_of(const Shape& shape, bool square) const {
    return plan_whole(shape, context_.problem(a_.size(), b_.size(), square), r_.size());
  }

  const Model& model_;
  Backend backend_;
  Options options_;
  Context context_{backend_, &options_, true};
  std::vector<Word> a_;
  std::vector<Word> b_;
  std::vector<Word> r_;
};

/// Far smaller than any that the planner packs, with the shortest rows and panels that can be.
constexpr Shape small_packed(int column_levels) {
  constexpr int row_depth = min_depth + packed_levels;
  return {min_integer_primes, 64, min_rows, row_depth + column_levels, row_depth, min_depth};
}

BOOST_AUTO_TEST_SUITE(products_over_bounds)

BOOST_AUTO_TEST_CASE(every_kind_of_product_keeps_the_contract) {
  for (const Model& model : all_models()) {
    Products products(model, scaled(3000, 300), 1);
    products.plain();
    products.other_kinds();
    products.sum();
    Products(model, 100, 1).plain();
  }
}

// Two threads take a group of primes each, and three, under a limit, share each transform.
BOOST_AUTO_TEST_CASE(threads_keep_the_contract) {
  for (const Model& model : all_models()) {
    if (light() && model.width != block_words) continue;
    for (const unsigned threads : {2, 3}) {
      BOOST_TEST_INFO_SCOPE(threads << " threads");
      Products products(model, threads * limbs_per_thread / 2, threads);
      if (threads == 3) products.limit_memory(std::size_t{1} << 30);
      BOOST_TEST(products.plan().threads == threads);
      BOOST_TEST(products.plan().prime_groups == (threads == 2 ? 2 : 1));
      products.plain();
    }
  }
}

// Above the pass that packs there is no pass, one of two levels, or one of three.
BOOST_AUTO_TEST_CASE(packed_products_keep_the_contract) {
  for (const Model& model : all_models()) {
    for (const int levels : {0, 2, 3}) {
      if (light() && levels != 0 && model.width != block_words) continue;
      BOOST_TEST_INFO_SCOPE(levels << " levels between the codelet and the pass that packs");
      const Shape shape = small_packed(packed_levels + levels);
      Products products(model, shape.coefficients() / 2, 2);
      products.packed(shape);
      if (levels == 0) products.packed_square_and_prepared(shape);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
