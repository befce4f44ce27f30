// The real kernels, run over bounds as each back end arranges them: none breaks the contract, and
// each fits the next.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <functional>
#include <string_view>
#include <vector>

#include "backend/backend.hpp"
#include "exactness/bounds.hpp"
#include "exactness/intervals.hpp"
#include "exactness/models.hpp"
#include "plan/scratch.hpp"
#include "runtime/tables.hpp"
#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using namespace detail;
using Memory = std::vector<Word>;

/// A deeper subtree is a pass, its subtrees and a pass, none of them of a new kind.
constexpr int deepest = std::max(batch_depth, derived_depth) + 3;

Memory filled(std::size_t words, Bound bound) { return Memory(words, to_word(bound)); }

void expect_all(std::span<const Word> words, Bound limit) {
  const Word* const first = words.data();
  for (std::size_t i = 0, size = words.size(); i < size; ++i) {
    if (i == 0 || first[i] != first[i - 1]) expect(to_bound(first[i]), limit, "the output");
  }
}

void expect_first_columns(const Memory& rows, const Shape& shape, std::size_t columns,
                          Bound limit) {
  for (int row = 0; row < shape.rows; ++row) {
    expect_all({&rows[shape.spacing().offset(row)], columns * block_words}, limit);
  }
}

/// Every count of primes of an integer product, with every width of coefficient.
std::vector<Shape> integer_shapes() {
  std::vector<Shape> shapes;
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    for (int bits = min_bits(count); bits <= max_bits(count); ++bits) {
      shapes.push_back({count, bits, min_rows, min_depth});
    }
  }
  return shapes;
}

/// Each stage of one model, from the worst that the one before may give to a check of its output.
class Stages {
 public:
  explicit Stages(const Model& model)
      : kernels_(model.kernels),
        row_input_(biased(model.contract.growth.row_input())),
        pass_output_(model.contract.sum.from) {
    check_clean(model, [&] { prepare({1, 64, max_rows, deepest - 4}); });
  }

  /// For an operand that fills `inputs` rows, modulo the first `count` primes.
  void forward_columns(const Shape& shape, int digits, int inputs, int count) {
    prepare(shape);
    const Memory limbs(inputs * shape.columns() * shape.bits / sizeof(Word));
    Memory rows(count * shape.words());
    kernels_.forward_columns({rows.data(), shape.spacing(), shape.words()}, shape.column_shape(),
                             {0, group_blocks}, Operand(limbs, layout_for(shape.bits, digits)),
                             tables_.fields().first(count), {.bypass_cache = count == 1});
    expect_all(rows, row_input_);
  }

  void forward_columns(int rows, int inputs) {
    forward_columns({1, 64, rows, min_depth}, 1, inputs, 1);
  }

  /// The other kinds of row transform do a part of what this one does, or add to its leaves.
  void product(Subtree first, std::size_t count) {
    Memory a = fresh(first, count);
    Memory b = a;
    transform_rows(RowMode::multiply, a, b, first);
  }

  void other_row_modes(Subtree first, std::size_t count) {
    Memory a = fresh(first, count);
    Memory b = a;
    const Memory sum = filled(a.size(), row_output);
    transform_rows(RowMode::square, a, a, first);
    transform_rows(RowMode::prepare, b, b, first);
    transform_rows(RowMode::multiply_prepared, a = fresh(first, count), b, first);
    transform_rows(RowMode::accumulate, a = fresh(first, count), a, first);
    for (const RowMode mode : {RowMode::accumulate, RowMode::multiply}) {
      transform_rows(mode, a = fresh(first, count), b = fresh(first, count), first, sum.data());
    }
    transform_rows(RowMode::prepare, b = fresh(first, count), b, first);
    kernels_.combine_rows(a.data(), {{{b.data(), b.data()}, {b.data(), b.data()}}}, first, count,
                          tables_.prime(0));
    expect_all(a, row_output);
  }

  void branch(Direction direction) {
    const Subtree tree{max_rows - 1, min_cut_depth};
    Memory data = filled(block_words << tree.depth, input_of(direction));
    kernels_.branch(direction, data.data(), tree, {0, std::size_t{1} << (tree.depth - 3)},
                    tables_.prime(0));
    expect_all(data, output_of(direction));
  }

  void pass(Direction direction, int levels, int depth) {
    Memory data = filled(3 * block_words << depth, input_of(direction));
    kernels_.pass(direction, data.data(), {0, depth}, 3, levels, tables_.prime(0));
    expect_all(data, output_of(direction));
  }

  /// A pass that packs, then one that unpacks. A copy is of leaves, and keeps their bound.
  void packed_passes(Direction direction, bool is_copy) {
    const std::size_t parts = is_copy ? 1 : 1 << packed_levels;
    Memory data = filled(parts * group_blocks * block_words, input_of(direction));
    Memory packed(parts * group_blocks * packed_block_words);
    const PackedParts where{.first = packed.data(),
                            .nodes = {1, 2},
                            .stride = packed.size() / parts,
                            .piece_blocks = group_blocks,
                            .is_copy = is_copy};
    kernels_.pack(direction, data.data(), where, tables_.prime(0));
    std::ranges::fill(data, to_word({Form::companion}));
    kernels_.unpack(direction, data.data(), where, tables_.prime(0));
    expect_all(data, output_of(direction));
  }

  void inverse_columns(int row_count) {
    const Shape shape{1, 64, row_count, min_depth};
    Memory words = filled(shape.words(), row_output);
    const Rows rows{words.data(), shape.spacing(), 0};
    kernels_.inverse_columns(rows, rows, row_count, 1, tables_.prime(0));
    expect_first_columns(words, shape, 1, column_output);
  }

  /// The carry's bounds come to rest, so a longer run sees nothing new.
  void to_integer(const Shape& shape, std::size_t blocks) {
    prepare(shape);
    const Layout& layout = layout_for(shape.bits, digits_for(shape.primes));
    std::vector<Byte> out(blocks * block_reach);
    Carry carry{};
    kernels_.to_integer(out.data(), residues(blocks), tables_.garner(), layout, carry);
    const Carry before = carry;
    kernels_.to_integer(out.data(), residues(1), tables_.garner(), layout, carry);
    if (carry.columns != before.columns || carry.overflow != before.overflow) {
      fault("the carry still grows");
    }
  }

  void to_coefficients(int prime_count, Word m) {
    prepare({prime_count, 64, min_rows, min_depth});
    CoefficientModulus modulus{m};
    modulus.radix.fill(m - 1);
    modulus.quotient.fill(Fraction(low_bits(52)));
    Memory out(two_batches * block_words);
    kernels_.to_coefficients(out.data(), residues(two_batches), tables_.garner(), modulus);
  }

  static constexpr std::size_t two_batches = crt_batch_blocks + 1;

 private:
  static constexpr Bound row_output = plain(row_output_bound);
  static constexpr Bound column_output = Contract::any_plain;

  void prepare(const Shape& shape) { tables_.prepare(kernels_, shape); }

  [[nodiscard]] Bound input_of(Direction direction) const {
    return direction == Direction::forward ? row_input_ : row_output;
  }
  [[nodiscard]] Bound output_of(Direction direction) const {
    return direction == Direction::forward ? pass_output_ : row_output;
  }

  [[nodiscard]] Memory fresh(Subtree first, std::size_t count) const {
    return filled(count * block_words << first.depth, row_input_);
  }

  void transform_rows(RowMode mode, Memory& a, Memory& b, Subtree first,
                      const Word* addend = nullptr) {
    kernels_.transform_rows(mode, a.data(), b.data(), first, a.size() / block_words >> first.depth,
                            tables_.prime(0), {}, addend);
    expect_all(a, mode == RowMode::prepare ? pass_output_ : row_output);
  }

  [[nodiscard]] Residues residues(std::size_t blocks) const {
    return {residues_.data(), 0, blocks, residues_.data()};
  }

  const Kernels& kernels_;
  Bound row_input_;
  Bound pass_output_;
  Tables tables_;
  Memory residues_ = filled(two_batches * block_words, column_output);
};

void for_each_model(const std::function<void(const Model&, Stages&)>& test) {
  for (const Model& model : all_models()) {
    Stages stages(model);
    test(model, stages);
  }
}

constexpr std::array directions{Direction::forward, Direction::inverse};

BOOST_AUTO_TEST_SUITE(kernels_over_bounds)

BOOST_AUTO_TEST_CASE(every_back_end_has_a_model) {
  const auto models = all_models();
  for (const Backend& backend : all_backends()) {
    const auto model = std::ranges::find(models, std::string_view(backend.name), &Model::name);
    BOOST_TEST_REQUIRE((model != models.end()), backend.name);
    BOOST_TEST(model->kernels.radix_bits == backend.kernels->radix_bits);
    BOOST_TEST(model->kernels.pass_levels == backend.kernels->pass_levels);
  }
}

// One prime has a kernel of its own.
BOOST_AUTO_TEST_CASE(every_split_fits_the_codelet) {
  for_each_model([](const Model& model, Stages& run) {
    const auto split = [&](const Shape& shape, int digits) {
      BOOST_TEST_INFO_SCOPE(shape.bits << " bits in " << digits << " digits");
      for (const int count : {1, shape.primes}) {
        check_clean(model, [&] { run.forward_columns(shape, digits, shape.rows, count); });
      }
    };
    for (const Shape& shape : integer_shapes()) split(shape, digits_for(shape.primes));
    for (const int digits : {1, 2}) {
      split({CoefficientModulus::max_primes, 64, min_rows, min_depth}, digits);
    }
  });
}

BOOST_AUTO_TEST_CASE(every_codelet_fits_what_follows) {
  for_each_model([](const Model& model, Stages& run) {
    for (int rows = min_rows; rows <= max_rows; ++rows) {
      BOOST_TEST_INFO_SCOPE(rows << " rows");
      for (const int inputs : {1, (rows + 1) / 2, (rows + 1) / 2 + 1, rows}) {
        check_clean(model, [&] { run.forward_columns(rows, inputs); });
      }
      check_clean(model, [&] { run.inverse_columns(rows); });
    }
  });
}

BOOST_AUTO_TEST_CASE(every_row_transform_fits_the_inverse_columns) {
  for_each_model([](const Model& model, Stages& run) {
    for (int depth = min_depth; depth <= deepest - (light() ? 2 : 0); ++depth) {
      // The first node's roots are all stored, and the second's never.
      for (const std::size_t node : {std::size_t{0}, 2 * max_known_roots + 1}) {
        BOOST_TEST_INFO_SCOPE("depth " << depth << ", node " << node);
        const std::size_t count = depth <= 4 ? min_rows : 1;
        check_clean(model, [&] { run.product({node, depth}, count); });
        if (depth > derived_depth + 1 - (light() ? 4 : 0)) continue;
        check_clean(model, [&] { run.other_row_modes({node, depth}, count); });
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(every_pass_keeps_its_bound) {
  for_each_model([](const Model& model, Stages& run) {
    for (const Direction direction : directions) {
      BOOST_TEST_INFO_SCOPE((direction == Direction::forward ? "forward" : "inverse"));
      check_clean(model, [&] { run.branch(direction); });
      for (const int levels : {2, 3}) {
        check_clean(model, [&] { run.pass(direction, levels, levels); });
        check_clean(model, [&] { run.pass(direction, levels, levels + min_depth); });
      }
      check_clean(model, [&] { run.packed_passes(direction, false); });
    }
    check_clean(model, [&] { run.packed_passes(Direction::forward, true); });
  });
}

// A carry ripples through at most all the lanes; the model finds a fault if it could go on.
BOOST_AUTO_TEST_CASE(no_word_overflows_on_the_way_to_an_integer) {
  for_each_model([](const Model& model, Stages& run) {
    for (const Shape& shape : integer_shapes()) {
      BOOST_TEST_INFO_SCOPE(shape.primes << " primes, " << shape.bits << " bits");
      const Findings longest =
          check_clean(model, [&] { run.to_integer(shape, Stages::two_batches); });
      BOOST_TEST(longest.longest_ripple == model.width, model.name);
      for (int rounds = 0; rounds < model.width; ++rounds) {
        const Findings findings =
            check_clean(model, [&] { run.to_integer(shape, 3); }, {.ripple_rounds = rounds});
        BOOST_TEST(findings.longest_ripple == rounds, model.name);
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(coefficients_come_from_reduced_digits) {
  for_each_model([](const Model& model, Stages& run) {
    for (int count = 1; count <= CoefficientModulus::max_primes; ++count) {
      for (const Word m : {Word{0}, Word{1}, Word{2}, primes[0], Word{1} << 62, ~Word{0}}) {
        BOOST_TEST_INFO_SCOPE(count << " primes, modulo " << m);
        check_faultless(model, [&] { run.to_coefficients(count, m); });
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(a_lane_type_that_skips_a_reduction_is_caught) {
  for_each_model([](const Model& model, Stages& run) {
    const std::function<void()> stages[] = {[&] { run.forward_columns(max_rows, max_rows); },
                                            [&] {
                                              run.product({0, min_depth}, 1);
                                            },
                                            [&] {
                                              run.product({0, min_depth + 1}, 1);
                                            },
                                            [&] {
                                              run.other_row_modes({0, min_depth}, 1);
                                            },
                                            [&] { run.branch(Direction::forward); },
                                            [&] { run.branch(Direction::inverse); },
                                            [&] { run.packed_passes(Direction::inverse, false); },
                                            [&] { run.inverse_columns(max_rows); }};
    for (const auto rule : {&Contract::reduce, &Contract::reduce_biased, &Contract::mul_one}) {
      const char* const name = (model.contract.*rule).name;
      int users = 0;
      for (const auto& stage : stages) {
        const Findings findings = audit(model.contract, stage, {rule});
        BOOST_TEST((findings.faults != 0) == (findings.matches != 0),
                   model.name << ": stage " << &stage - stages << " without " << name);
        users += findings.matches != 0 ? 1 : 0;
      }
      BOOST_TEST(users > 0, model.name << " uses " << name);
    }
  });
}

// A product by one is not among these: it keeps room for the levels below, which may not need it.
BOOST_AUTO_TEST_CASE(each_single_reduction_of_the_codelet_is_missed) {
  for_each_model([](const Model& model, Stages& run) {
    if (model.width != block_words) return;  // the others run the same codelets
    std::size_t tried = 0;
    for (int rows = min_rows; rows <= max_rows; rows += light() ? 5 : 1) {
      const std::function<void()> codelets[] = {[&] { run.forward_columns(rows, rows); },
                                                [&] { run.forward_columns(rows, rows / 2); },
                                                [&] { run.inverse_columns(rows); }};
      for (const auto& codelet : codelets) {
        for (const auto rule : {&Contract::reduce, &Contract::reduce_biased}) {
          // The forward codelet runs on a group of columns, each with the same reductions.
          const std::size_t columns = rule == &Contract::reduce ? 1 : group_blocks;
          const std::size_t uses = audit(model.contract, codelet, {rule}).matches / columns;
          for (std::size_t use = 0; use < uses; ++use, ++tried) {
            BOOST_TEST(audit(model.contract, codelet, {rule, use}).faults != 0U,
                       model.name << ": codelet " << &codelet - codelets << " of " << rows
                                  << " rows without " << (model.contract.*rule).name << " number "
                                  << use);
          }
        }
      }
    }
    BOOST_TEST(tried != 0U);
  });
}

BOOST_AUTO_TEST_CASE(a_weaker_contract_is_caught) {
  for_each_model([](const Model& model, Stages& run) {
    const auto is_caught = [&](const auto& weaken, Action stage) {
      Contract weaker = model.contract;
      weaken(weaker);
      const Findings findings = audit(weaker, stage);
      return findings.faults + findings.wraps != 0;
    };
    const auto unpack = [&] { run.packed_passes(Direction::forward, false); };
    const auto leaves = [&] { run.product({0, min_depth}, 1); };
    const auto crt = [&] { run.to_integer(integer_shapes().back(), 3); };
    BOOST_TEST_INFO_SCOPE(model.name);
    BOOST_TEST(is_caught([](Contract& c) { ++c.unpacked; }, unpack));
    BOOST_TEST(is_caught([](Contract& c) { ++c.butterfly.to.high; }, leaves));
    BOOST_TEST(is_caught([](Contract& c) { ++c.sum.to.high; }, leaves));
    BOOST_TEST(is_caught([](Contract& c) { c.is_narrow = c.biased_multipliers = false; }, leaves) ==
               (model.contract.is_narrow || model.contract.biased_multipliers));
    BOOST_TEST(is_caught([](Contract& c) { c.column_above = Word{1} << 63; }, crt));
  });
}

BOOST_AUTO_TEST_CASE(a_stale_word_and_an_endless_carry_are_caught) {
  const Contract& contract = all_models().front().contract;
  const Intervals large(1, {0, 2});
  Word stale = 0;
  audit(contract, [&] { large.store(&stale); });
  BOOST_TEST(audit(contract, [&] { Intervals::load(1, &stale); }).faults == 1U);
  const auto endless = [&] {
    while (IntervalLanes::any_above(large, {1, {1, 1}})) {
    }
  };
  BOOST_TEST(audit(contract, endless).faults == 1U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
