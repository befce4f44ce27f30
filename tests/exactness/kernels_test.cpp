// The real kernels, run over bounds: none breaks the contract, and each fits the next.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <functional>
#include <utility>
#include <vector>

#include "exactness/bound_lanes.hpp"
#include "kernel/instantiate.hpp"
#include "multiply/convolution.hpp"
#include "multiply/cyclic.hpp"
#include "multiply/polynomial.hpp"
#include "multiply/prepared.hpp"
#include "multiply/product.hpp"
#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using namespace detail;

constexpr Kernels kernels = kernels_for<BoundLanes<8, 32, 4>>();

/// The descent's schedule depends on the registers: these are like those of the other back ends.
constexpr std::array narrow_descents{descend<BoundLanes<4, 16, 2>>, descend<BoundLanes<2, 32, 2>>,
                                     descend<BoundLanes<1, 8, 1>>};

/// Where one stage hands over to the next.
constexpr Bound row_input = lifted(row_input_bound);
constexpr Bound row_output = plain(row_output_bound);
constexpr Bound top_output = contract::any_plain;

/// A deeper subtree is a pass, eight subtrees and a pass, none of them of a new kind.
constexpr int deepest = std::max(batch_depth, derived_depth) + 4;

using Words = std::vector<Word>;

Words filled(std::size_t words, Bound bound) { return Words(words, to_word(bound)); }

void expect_all(std::span<const Word> words, Bound limit) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i == 0 || words[i] != words[i - 1]) expect(to_bound(words[i]), limit, "the output");
  }
}

void expect_first_columns(const Words& rows, const Shape& shape, std::size_t columns, Bound limit) {
  for (int row = 0; row < shape.rows; ++row) {
    expect_all({&rows[shape.spacing().offset(row)], columns * block_words}, limit);
  }
}

void check_clean(const std::function<void()>& work) {
  const Findings findings = audit(work);
  BOOST_TEST(findings.faults == 0U, findings.faults << " faults; first: " << findings.first_fault);
  BOOST_TEST(findings.wraps == 0U);
}

/// Every count of primes of an integer product, with every width of coefficient.
std::vector<Shape> integer_shapes(int rows) {
  std::vector<Shape> shapes;
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    for (int bits = min_bits(count); bits <= max_bits(count); ++bits) {
      shapes.push_back({count, bits, rows, min_depth});
    }
  }
  return shapes;
}

/// Each stage, from the worst that the one before may give to a check of its own output.
class Stages {
 public:
  /// For an operand that fills `inputs` rows.
  void forward_top(const Shape& shape, int digits, int inputs) {
    tables_.prepare(kernels, shape);
    const Words limbs(inputs * shape.columns() * shape.bits / sizeof(Word));
    Words rows(shape.words());
    kernels.forward_top(rows.data(), shape, {0, group_blocks},
                        Operand(limbs, layout_for(shape.bits, digits)), tables_.fields().first(1),
                        false);
    expect_first_columns(rows, shape, group_blocks, row_input);
  }

  /// Every kind of descent.
  void descents(Subtree first, std::size_t count,
                decltype(Kernels::descend) run = kernels.descend) {
    tables_.prepare(kernels, {1, 64, min_rows, first.depth});
    const auto fresh = [&] { return filled(count * block_words << first.depth, row_input); };
    const auto multiply = [&](Descent descent, Words& a, Words& b, const Word* addend = nullptr) {
      run(descent, a.data(), b.data(), first, count, tables_.prime(0), 0, addend);
      if (inverts(descent)) expect_all(a, row_output);
      if (descent == Descent::accumulate) expect_all(a, plain(1));
    };
    Words a = fresh();
    Words b = fresh();
    multiply(Descent::multiply, a, b);
    multiply(Descent::square, a = fresh(), a);
    multiply(Descent::prepare, b = fresh(), b);
    multiply(Descent::multiply_prepared, a = fresh(), b);
    const Words sum = filled(a.size(), plain(1));
    multiply(Descent::accumulate, a = fresh(), a);
    multiply(Descent::accumulate, a = fresh(), b = fresh(), sum.data());
    multiply(Descent::multiply, a = fresh(), b = fresh(), sum.data());
  }

  void branch(Direction direction) {
    const Subtree tree{max_rows - 1, min_cut_depth};
    tables_.prepare(kernels, {1, 64, max_rows, tree.depth});
    const Bound bound = direction == Direction::forward ? row_input : row_output;
    Words data = filled(block_words << tree.depth, bound);
    kernels.branch(direction, data.data(), tree, {0, std::size_t{1} << (tree.depth - 3)},
                   tables_.prime(0));
    expect_all(data, bound);
  }

  void inverse_top(int row_count) {
    const Shape shape{1, 64, row_count, min_depth};
    tables_.prepare(kernels, shape);
    Words rows = filled(shape.words(), row_output);
    kernels.inverse_top(rows.data(), rows.data(), shape, 1, tables_.prime(0));
    expect_first_columns(rows, shape, 1, top_output);
  }

  /// The carry's bounds come to rest, so a longer run sees nothing new.
  void to_integer(const Shape& shape) {
    tables_.prepare(kernels, shape);
    const Layout& layout = layout_for(shape.bits, digits_for(shape.primes));
    std::vector<Byte> out(crt_blocks * block_reach);
    Carry carry;
    kernels.to_integer(out.data(), residues(), tables_.garner(), layout, carry);
    const Carry before = carry;
    kernels.to_integer(out.data(), residues(1), tables_.garner(), layout, carry);
    if (carry.lanes != before.lanes) fault("the carry still grows");
  }

  void to_coefficients(int prime_count, Word m) {
    tables_.prepare(kernels, {prime_count, 64, min_rows, min_depth});
    CoefficientModulus modulus{m};
    modulus.radix.fill(m - 1);
    modulus.quotient.fill(low_bits(contract::half_bits));
    Words out(crt_blocks * block_words);
    kernels.to_coefficients(out.data(), residues(), tables_.garner(), modulus);
  }

 private:
  static constexpr std::size_t crt_blocks = crt_batch_blocks + 1;

  [[nodiscard]] Residues residues(std::size_t blocks = crt_blocks) const {
    return {residues_.data(), 0, blocks};
  }

  Tables tables_;
  Words residues_ = filled(crt_blocks * block_words, top_output);
};

/// The widest coefficients give the largest sums of digits.
constexpr Shape widest(int rows) { return {max_primes, max_bits(max_primes), rows, min_depth}; }

BOOST_FIXTURE_TEST_SUITE(kernels_over_bounds, Stages)

BOOST_AUTO_TEST_CASE(every_split_and_forward_top_fits_the_rows) {
  for (int rows = min_rows; rows <= max_rows; ++rows) {
    for (int inputs = 1; inputs <= rows; ++inputs) {
      BOOST_TEST_INFO_SCOPE(inputs << " of " << rows << " rows");
      check_clean([&] { forward_top(widest(rows), max_digits, inputs); });
    }
    for (const Shape& shape : integer_shapes(rows)) {
      BOOST_TEST_INFO_SCOPE(rows << " rows, " << shape.bits << " bits");
      check_clean([&] { forward_top(shape, digits_for(shape.primes), rows); });
    }
    for (const int digits : {1, 2}) {
      BOOST_TEST_INFO_SCOPE(rows << " rows of a polynomial, " << digits << " digits");
      check_clean([&] { forward_top({1, 64, rows, min_depth}, digits, rows); });
    }
  }
}

BOOST_AUTO_TEST_CASE(every_descent_fits_the_inverse_top) {
  for (int depth = min_depth; depth <= deepest - (light() ? 3 : 0); ++depth) {
    // The first node's roots are stored if any are, and the second's never.
    for (const std::size_t node : {std::size_t{0}, 2 * max_known_roots + 1}) {
      BOOST_TEST_INFO_SCOPE("depth " << depth << ", node " << node);
      check_clean([&] { descents({node, depth}, 1); });
      if (depth > 5) continue;
      check_clean([&] { descents({node, depth}, min_rows); });
      for (auto* const run : narrow_descents) check_clean([&] { descents({node, depth}, 3, run); });
    }
  }
}

BOOST_AUTO_TEST_CASE(a_branch_keeps_its_bound) {
  check_clean([&] { branch(Direction::forward); });
  check_clean([&] { branch(Direction::inverse); });
}

BOOST_AUTO_TEST_CASE(every_inverse_top_fits_garner) {
  for (int rows = min_rows; rows <= max_rows; ++rows) {
    BOOST_TEST_INFO_SCOPE(rows << " rows");
    check_clean([&] { inverse_top(rows); });
  }
}

BOOST_AUTO_TEST_CASE(no_word_overflows_on_the_way_to_an_integer) {
  for (const Shape& shape : integer_shapes(min_rows)) {
    BOOST_TEST_INFO_SCOPE(shape.primes << " primes, " << shape.bits << " bits");
    check_clean([&] { to_integer(shape); });
  }
}

// Words wrap on purpose here: a coefficient is a small difference of two long sums.
BOOST_AUTO_TEST_CASE(coefficients_come_from_reduced_digits) {
  for (int count = 1; count <= CoefficientModulus::max_primes; ++count) {
    for (const Word m : {Word{0}, Word{2}, primes[0], Word{1} << 61, ~Word{0}}) {
      BOOST_TEST_INFO_SCOPE(count << " primes, modulo " << m);
      const Findings findings = audit([&] { to_coefficients(count, m); });
      BOOST_TEST(findings.faults == 0U, findings.first_fault);
    }
  }
}

// The driver chains the stages here, so this relies on no stated bound between them.
BOOST_AUTO_TEST_CASE(whole_products_keep_the_contract) {
  const Backend backend{"bounds", &kernels, portable_tuning, [] { return true; }};
  for (const auto& [n, threads] : {std::pair(300U, 1U), {3000U, 1U}, {scaled(30000, 9000), 2U}}) {
    BOOST_TEST_INFO_SCOPE(n << " limbs, " << threads << " threads");
    Options options;
    options.threads = threads;
    const Context context{backend, &options, true};
    const Words a(n);
    const Words b(n);
    const ConstLimbs few = ConstLimbs(b).first(n / 20);
    Words r(2 * a.size());
    const auto result = [&](std::size_t size) { return std::span(r).first(size); };
    check_clean([&] { multiply(r, a, b, context); });
    check_clean([&] { multiply(r, a, a, context); });
    check_clean([&] { multiply(result(a.size() + few.size()), a, few, context); });
    check_clean([&] { multiply_cyclic(result(next_cyclic_fit(a.size())), a, b, context); });
    check_clean([&] { PreparedOperand(b, a.size(), context).multiply(r, a, context); });
    for (const Word m : {Word{998244353}, Word{0}}) {
      const Findings findings =
          audit([&] { multiply_polynomials(result(r.size() - 1), a, b, m, context); });
      BOOST_TEST(findings.faults == 0U, findings.first_fault);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_lane_type_that_skips_a_reduction_is_caught) {
  const std::function<void()> stages[] = {
      [&] { forward_top(widest(max_rows), max_digits, max_rows); },
      [&] {
        descents({0, min_depth}, 1);
      },
      [&] {
        descents({0, min_depth + 1}, 1);
      },
      [&] { branch(Direction::forward); },
      [&] { branch(Direction::inverse); },
      [&] { inverse_top(max_rows); }};
  for (const auto* rule : {&contract::reduce, &contract::reduce_lifted, &contract::mul_one}) {
    int users = 0;
    for (const auto& stage : stages) {
      const Findings findings = audit(stage, {rule});
      BOOST_TEST((findings.faults != 0) == (findings.matches != 0),
                 "stage " << &stage - stages << " without " << rule->name);
      users += findings.matches != 0 ? 1 : 0;
    }
    BOOST_TEST(users > 0, rule->name << " is used");
  }
}

// A product by one is not among these: it keeps room for the levels below, which may not need it.
BOOST_AUTO_TEST_CASE(each_single_reduction_of_the_top_is_missed) {
  std::size_t tried = 0;
  for (int rows = min_rows; rows <= max_rows; ++rows) {
    const auto top = [&] {
      forward_top(widest(rows), max_digits, rows);
      forward_top(widest(rows), max_digits, rows / 2);
      inverse_top(rows);
    };
    for (const auto* rule : {&contract::reduce, &contract::reduce_lifted}) {
      const std::size_t uses = audit(top, {rule}).matches;
      for (std::size_t use = 0; use < uses; ++use, ++tried) {
        BOOST_TEST(audit(top, {rule, use}).faults != 0U,
                   rows << " rows without " << rule->name << " number " << use);
      }
    }
  }
  BOOST_TEST(tried != 0U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
