// Every packed shape, for any size and any cache: the kernels can take its panels and rows, and its
// table holds each root that they read.
#include "multiply/panels.hpp"

#include <boost/test/unit_test.hpp>
#include <map>
#include <memory>
#include <nttmul/nttmul.hpp>
#include <string>

#include "plan/fit.hpp"
#include "staged/plans.hpp"
#include "support/settings.hpp"

namespace nttmul::test {
namespace {

using namespace detail;

/// What the driver asks of the kernels that take their roots from the table unchecked.
struct Requests {
  std::size_t roots = 0;  ///< they read none from here on
  bool has_odd_pass = false;
};

Requests requests;

void note_pass(Range nodes, int levels) {
  requests.roots = std::max(requests.roots, nodes.end << (levels - 1));
  requests.has_odd_pass = requests.has_odd_pass || levels < 2 || levels > 3;
}

struct NoWriter {
  struct Run {
    void feed(Residues /*residues*/) {}
    void close(Word* /*slot*/) {}
  };
  static Run open(Range /*blocks*/) { return {}; }
};

/// The roots that a pass reads do not depend on the length of its rows, so this runs the driver on
/// the shortest.
Requests requests_of(int rows, int column_levels, int pass_levels) {
  constexpr int row_depth = min_depth + packed_levels;
  const Shape shape{1, 64, rows, row_depth + column_levels, row_depth, min_depth};
  Kernels kernels{};
  kernels.pass_levels = pass_levels;
  kernels.pass = [](Direction, Word*, Subtree first, std::size_t count, int levels,
                    const PrimeTables&) {
    note_pass({first.node, first.node + count}, levels);
  };
  kernels.pack = kernels.unpack = [](Direction, Word*, const PackedParts& parts,
                                     const PrimeTables&) { note_pass(parts.nodes, packed_levels); };
  kernels.forward_columns = [](Rows, ColumnShape, Range, const Operand&,
                               std::span<const PrimeTables>, ColumnHints) {};
  kernels.transform_rows = [](RowMode, Word*, Word*, Subtree, std::size_t, const PrimeTables&,
                              Upcoming, const Word*) {};
  kernels.inverse_columns = [](Rows, Rows, int, std::size_t, const PrimeTables&) {};

  // None of this memory is touched.
  const std::unique_ptr<Word[]> memory(new Word[prime_stride(shape) + buffer_words(shape)]);
  Word* const packed = memory.get();
  const Panels panels(kernels, shape, packed + prime_stride(shape));
  const PrimeTables prime;
  const Word limb = 0;
  const Stripe stripe{packed, shape.panel_words()};
  const Slab slab{{&stripe, 1}, shape.row_count(), shape.row_blocks()};
  requests = {};
  panels.forward(slab, {0, shape.panel_columns()}, Operand({&limb, 1}, layout_for(64, 2)),
                 {&prime, 1});
  panels.transform_rows(RowMode::square, stripe, stripe, {shape.row_count() - 1, shape.row_count()},
                        prime);
  NoWriter writer;
  panels.emit(writer, slab, {0, shape.panel_columns()}, {&prime, 1});
  return requests;
}

/// What keeps the kernels from a packed shape, with so many roots in its table; or nothing.
std::string flaw_in_packing(const Shape& shape, std::size_t roots) {
  if (shape.column_levels() != packed_levels && shape.column_levels() < packed_levels + 2) {
    return "a column pass of one level";
  }
  if (shape.panel_columns() % group_blocks != 0) return "a panel is not whole groups";
  if (shape.row_depth < shape.panel_depth + packed_levels) return "a part is not whole panels";
  const int below = shape.row_depth - packed_levels;
  if (below < min_depth) return "a row is too short to transform";
  if (roots < std::size_t{1} << (std::min(below, derived_depth) - 1))
    return "no roots to derive from";
  if (shape.words() < shape.blocks() * packed_block_words) return "no room for the residues";
  if (buffer_words(shape) < 2 * shape.row_blocks() * block_words) return "no room for two rows";
  if (buffer_words(shape) <
      shape.primes * shape.row_count() * shape.panel_columns() * block_words) {
    return "no room for a panel";
  }

  static std::map<std::array<int, 3>, Requests> known;
  for (const int pass_levels : {2, 3}) {
    const auto [found, is_new] =
        known.try_emplace({shape.rows, shape.column_levels(), pass_levels});
    if (is_new) found->second = requests_of(shape.rows, shape.column_levels(), pass_levels);
    if (found->second.has_odd_pass) return "a pass has no kernel";
    if (found->second.roots > roots) return "a pass reads past the table";
  }
  return "";
}

BOOST_AUTO_TEST_SUITE(packed_shapes)

BOOST_AUTO_TEST_CASE(every_packed_shape_suits_the_kernels) {
  // No coefficient is narrower than a limb.
  const int deepest = shape_holding(max_limbs, min_integer_primes, 64, 16).depth;
  int longest_column = 0;
  for (int depth = min_depth; depth <= deepest; ++depth) {
    for (int rows = min_rows; rows <= max_rows; ++rows) {
      // Only the leading bit of the cache's size counts.
      for (std::size_t level2 = 1; level2 <= std::size_t{1} << 40; level2 *= scaled(2, 1024)) {
        const auto shape = pack({max_primes, max_bits(max_primes), rows, depth}, {level2});
        if (!shape) continue;
        longest_column = std::max(longest_column, shape->column_levels());
        if (const std::string flaw = flaw_in_packing(*shape, roots_stored(*shape)); !flaw.empty()) {
          BOOST_FAIL(flaw << ": " << rows << " rows of depth " << depth << ", cache " << level2);
        }
      }
    }
  }
  BOOST_TEST(longest_column > packed_levels + 2);
}

BOOST_AUTO_TEST_CASE(every_staged_shape_suits_the_kernels) {
  for_each_staged_plan([](const StagedPlan& plan) {
    BOOST_TEST(flaw_in_packing(plan.shape, roots_stored(plan.shape)) == "",
               plan.an << " x " << plan.bn);
    BOOST_TEST(plan.shape.panel_columns() * plan.shape.bits % sizeof(Word) == 0U);
  });
}

BOOST_AUTO_TEST_CASE(a_flawed_shape_is_caught) {
  const Shape good{max_primes, max_bits(max_primes), max_rows, 24, 16, 4};
  const std::size_t roots = roots_stored(good);
  BOOST_TEST(flaw_in_packing(good, roots).empty());
  BOOST_TEST(flaw_in_packing(good, 2 * good.row_count() - 1) == "a pass reads past the table");
  Shape bad = good;
  bad.row_depth = good.depth - packed_levels - 1;
  BOOST_TEST(!flaw_in_packing(bad, roots).empty());
  for (const int depth : {min_depth - 1, good.row_depth - 1}) {
    bad = good;
    bad.panel_depth = depth;
    BOOST_TEST(!flaw_in_packing(bad, roots).empty());
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
