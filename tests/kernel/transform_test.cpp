// The kernels of the transform, against the algorithms of include/nttmul/algebra.
#include <bit>
#include <boost/test/unit_test.hpp>
#include <nttmul/algebra/fft.hpp>
#include <nttmul/algebra/montgomery.hpp>
#include <vector>

#include "kernel/codec.hpp"
#include "multiply/convolution.hpp"
#include "plan/staged.hpp"

namespace nttmul::test {
namespace {

using detail::block_words;
using detail::Direction;
using detail::RowMode;
using detail::Shape;
using detail::Subtree;
using F = algebra::Zp<detail::primes[0]>;
using Poly = algebra::Poly<F>;

/// A primitive root of unity to the power of j with its bits reversed.
F root(std::size_t j) {
  const unsigned bits = std::bit_width(j);
  std::size_t reversed = 0;
  for (unsigned b = 0; b < bits; ++b) reversed = 2 * reversed + (j >> b) % 2;
  return algebra::power(F::primitive_root(bits + 1), reversed);
}

std::size_t words_in(Subtree tree) { return block_words << tree.depth; }

/// p modulo the polynomial of a node, x^n - root[node]^2.
Poly residue(const Poly& p, Subtree tree) {
  const F x_to_n = root(tree.node) * root(tree.node);
  std::vector<F> sums(words_in(tree));
  for (std::size_t i = p.size(); i-- > 0;) {
    F& sum = sums[i % sums.size()];
    sum = sum * x_to_n + p[i];
  }
  return Poly(sums);
}

Poly product_at(const Poly& p, const Poly& q, Subtree tree) {
  const unsigned n = std::bit_width(words_in(tree));
  return residue(algebra::fft_mul(n, F::primitive_root(n), residue(p, tree), residue(q, tree)),
                 tree);
}

Limbs values_of(const Poly& p, std::size_t count) {
  Limbs values(count);
  for (std::size_t i = 0; i < count; ++i) values[i] = p[i].value();
  return values;
}

/// The polynomial that has the value `limbs` at 2^bits.
Poly split(const Limbs& limbs, std::size_t bits) {
  return Poly::generate(detail::ceil_div(64 * limbs.size(), bits), [&](std::size_t i) {
    F sum;
    for (std::size_t end = std::min((i + 1) * bits, 64 * limbs.size()); end > i * bits;) {
      const std::size_t begin = std::max(i * bits, (end - 1) / 64 * 64);
      const Word mask = detail::low_bits(static_cast<int>(end - begin));
      sum = sum * F(mask) + sum + F(limbs[begin / 64] >> begin % 64 & mask);
      end = begin;
    }
    return sum;
  });
}

std::size_t limbs_in(const Shape& shape) { return shape.coefficients() * shape.bits / 64; }

/// One back end, ready for a shape, modulo the first prime.
struct Rig {
  Rig(const Backend& backend, const Shape& for_shape)
      : name(backend.name), kernels(*backend.kernels), shape(for_shape) {
    tables.prepare(kernels, shape);
  }

  [[nodiscard]] const detail::PrimeTables& prime() const { return tables.prime(0); }
  [[nodiscard]] Codec codec() const { return {kernels, prime().modulus}; }

  [[nodiscard]] Word* at(const Blocks& rows, std::size_t row) const {
    return rows.at(shape.spacing().offset(row));
  }

  [[nodiscard]] detail::Rows from_column(const Blocks& rows, std::size_t column) const {
    return {rows.at(column * block_words), shape.spacing(), detail::prime_stride(shape)};
  }

  /// The column codelet modulo every prime, in two parts of the columns.
  [[nodiscard]] Blocks columns(const Limbs& limbs, bool bypass_cache = false) const {
    const detail::Operand operand(limbs,
                                  detail::layout_for(shape.bits, detail::digits_for(shape.primes)));
    const std::size_t cut = detail::group_blocks;
    Blocks rows(detail::residue_words(shape));
    for (const detail::Range part : {detail::Range{cut, shape.columns()}, detail::Range{0, cut}}) {
      kernels.forward_columns(from_column(rows, part.begin), shape.column_shape(), part, operand,
                              tables.fields(), {.bypass_cache = bypass_cache});
    }
    return rows;
  }

  /// The three top levels of a subtree, in two halves of the columns.
  void branch(Direction direction, Word* data, Subtree tree) const {
    const std::size_t half = std::size_t{1} << (tree.depth - 4);
    for (const std::size_t first : {half, std::size_t{0}}) {
      kernels.branch(direction, data, tree, {first, first + half}, prime());
    }
  }

  /// A row transform leaves its product scaled by 2^depth / 2^radix_bits.
  void require_product(const char* kernel, const Word* data, Subtree tree, const Poly& p) const {
    const F unscale = algebra::power(F(2), kernels.radix_bits) * F(1 << tree.depth).inverse();
    require(kernel, data, words_in(tree), unscale, p);
  }

  void require(const char* kernel, const Word* data, std::size_t words, F weight,
               const Poly& p) const {
    BOOST_REQUIRE_MESSAGE(codec().read(data, words, weight.value()) == values_of(p, words),
                          kernel << " on " << name << ", with " << shape.rows << " rows of depth "
                                 << shape.depth << " and " << shape.bits << " bits");
  }

  const char* name;
  const detail::Kernels& kernels;
  Shape shape;
  detail::Tables tables;
};

/// What forward_columns writes is biased, so it is read through a product by one.
void check_forward_columns(const Shape& shape, const Limbs& a) {
  const Poly p = split(a, shape.bits);
  std::vector<Poly> expected(shape.rows);
  for (std::size_t row = 0; row < expected.size(); ++row) {
    expected[row] = residue(p, {row, shape.depth});
  }
  for (const Backend& backend : supported_backends()) {
    const Rig rig(backend, shape);
    const Blocks rows = rig.columns(a, uniform(0, 1) == 0);
    const Blocks one = rig.columns({1});
    for (std::size_t row = 0; row < expected.size(); ++row) {
      const Subtree tree{row, shape.depth};
      rig.kernels.transform_rows(RowMode::multiply, rig.at(rows, row), rig.at(one, row), tree, 1,
                                 rig.prime(), {}, nullptr);
      rig.require_product("forward_columns", rig.at(rows, row), tree, expected[row]);
    }
  }
}

/// Random operands that fill a shape, and one of its rows.
struct Factors {
  explicit Factors(int depth)
      : shape{3, 64, static_cast<int>(uniform(detail::min_rows, detail::max_rows)), depth},
        tree{uniform(0, shape.rows - 1), depth},
        a(random_limbs(limbs_in(shape))),
        b(random_limbs(limbs_in(shape))),
        p(residue(split(a, shape.bits), tree)),
        q(residue(split(b, shape.bits), tree)) {}

  Shape shape;
  Subtree tree;
  Limbs a;
  Limbs b;
  Poly p;
  Poly q;
};

/// Room for a subtree, packed in pieces of one group with a gap after each.
class Packed {
 public:
  explicit Packed(Subtree tree)
      : tree_(tree),
        pieces_(words_in(tree) / block_words / detail::group_blocks),
        words_(pieces_ * stride) {}

  /// For a pass over the nodes that lie so many levels down.
  [[nodiscard]] detail::PackedParts parts(int down, bool is_copy = false) const {
    const std::size_t pieces = pieces_ >> (down + (is_copy ? 0 : detail::packed_levels));
    return {.first = words_.at(0),
            .nodes = {tree_.node << down, (tree_.node + 1) << down},
            .stride = pieces * stride,
            .piece_blocks = detail::group_blocks,
            .pieces = pieces,
            .piece_stride = stride,
            .streams = down == 0,
            .is_copy = is_copy};
  }

  [[nodiscard]] bool gaps_are_whole() const {
    for (std::size_t i = 0; i < pieces_ * stride; ++i) {
      if (i % stride >= piece_words && *words_.at(i) != dirt) return false;
    }
    return true;
  }

 private:
  static constexpr std::size_t piece_words = detail::group_blocks * detail::packed_block_words;
  static constexpr std::size_t stride = piece_words + block_words;

  Subtree tree_;
  std::size_t pieces_;
  Blocks words_;
};

/// Two passes of packed_levels, or two copies, with the residues packed between them.
void pass_through_packing(const Rig& rig, Direction direction, Word* data, Subtree tree,
                          bool is_copy = false, int t = 0) {
  const Packed packed(tree);
  const int lower = is_copy ? 0 : detail::packed_levels;
  const int first = direction == Direction::forward ? 0 : lower;
  rig.kernels.pack(direction, data, packed.parts(first, is_copy), rig.tables.prime(t));
  std::fill_n(data, words_in(tree), dirt);
  rig.kernels.unpack(direction, data, packed.parts(lower - first, is_copy), rig.tables.prime(t));
  BOOST_REQUIRE_MESSAGE(packed.gaps_are_whole(), "pack keeps to its pieces on " << rig.name);
}

/// pass(rig, direction, data, tree) does the first `levels` of a subtree. The parts that it makes
/// are multiplied, and it joins their products.
template <class Pass>
void check_levels(const char* kernel, int depth, int levels, const Pass& pass) {
  const Factors factors(depth);
  const Subtree tree = factors.tree;
  const Poly product = product_at(factors.p, factors.q, tree);
  const Subtree first{tree.node << levels, depth - levels};
  std::vector<Poly> parts(1 << levels);
  for (std::size_t i = 0; i < parts.size(); ++i)
    parts[i] = residue(product, {first.node + i, first.depth});
  for (const Backend& backend : supported_backends()) {
    const Rig rig(backend, factors.shape);
    const Blocks a = rig.columns(factors.a);
    const Blocks b = rig.columns(factors.b);
    Word* const x = rig.at(a, tree.node);
    Word* const y = rig.at(b, tree.node);
    pass(rig, Direction::forward, x, tree);
    pass(rig, Direction::forward, y, tree);
    rig.kernels.transform_rows(RowMode::multiply, x, y, first, parts.size(), rig.prime(), {},
                               nullptr);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      rig.require_product(kernel, x + i * words_in(first), first, parts[i]);
    }
    pass(rig, Direction::inverse, x, tree);
    rig.require_product(kernel, x, tree, product);
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_tables_hold_the_roots_in_bit_reversed_order) {
  for (const Backend& backend : supported_backends()) {
    const Rig rig(backend, {3, 64, 16, 6});
    const std::size_t count = rig.prime().known_roots;
    const Limbs forward =
        rig.codec().read_twiddles(Direction::forward, rig.prime().forward.known, count);
    const Limbs inverse =
        rig.codec().read_twiddles(Direction::inverse, rig.prime().inverse.known, count);
    for (std::size_t j = 0; j < count; ++j) {
      BOOST_REQUIRE_MESSAGE(F(forward[j]) == root(j) && F(inverse[j]) * root(j) == F(1),
                            "root " << j << " on " << backend.name);
    }
  }
}

BOOST_AUTO_TEST_CASE(forward_columns_reduces_modulo_each_row_for_any_number_of_rows) {
  for (int rows = detail::min_rows; rows <= detail::max_rows; ++rows) {
    const Shape shape{3, 64, rows, static_cast<int>(uniform(detail::min_depth, scaled(5, 3)))};
    const std::size_t half = (rows + 1) / 2 * shape.columns() * block_words;
    for (const std::size_t n : {half, half + 1, limbs_in(shape)}) {
      check_forward_columns(shape, random_limbs(n));
      check_forward_columns(shape, ones_limbs(n));
    }
  }
}

BOOST_AUTO_TEST_CASE(forward_columns_splits_coefficients_of_every_width) {
  for (int primes = detail::min_integer_primes; primes <= detail::max_primes; ++primes) {
    for (int bits = detail::min_bits(primes); bits <= detail::max_bits(primes); ++bits) {
      const Shape shape{primes, bits, detail::min_rows, detail::min_depth};
      check_forward_columns(shape, random_limbs(uniform(1, limbs_in(shape))));
      check_forward_columns(shape, ones_limbs(limbs_in(shape)));
    }
  }
}

// The deepest of these need roots that are not in the tables.
BOOST_AUTO_TEST_CASE(each_row_transform_is_a_product_modulo_its_node) {
  for (int depth = detail::min_depth; depth <= static_cast<int>(scaled(12, 10)); ++depth) {
    const Factors factors(depth);
    const Subtree tree = factors.tree;
    const Poly product = product_at(factors.p, factors.q, tree);
    const Poly square = product_at(factors.p, factors.p, tree);
    for (const Backend& backend : supported_backends()) {
      const Rig rig(backend, factors.shape);
      const auto transform_rows = [&](RowMode mode, const Blocks& a, const Blocks& b) {
        Word* const row = rig.at(a, tree.node);
        rig.kernels.transform_rows(mode, row, rig.at(b, tree.node), tree, 1, rig.prime(), {},
                                   nullptr);
        return row;
      };
      Blocks a = rig.columns(factors.a);
      rig.require_product("square", transform_rows(RowMode::square, a, a), tree, square);
      a = rig.columns(factors.a);
      rig.require_product("multiply", transform_rows(RowMode::multiply, a, rig.columns(factors.b)),
                          tree, product);
      const Blocks b = rig.columns(factors.b);
      transform_rows(RowMode::prepare, b, b);
      for (int use = 0; use < 2; ++use) {
        a = rig.columns(factors.a);
        rig.require_product("multiply_prepared", transform_rows(RowMode::multiply_prepared, a, b),
                            tree, product);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_last_nodes_of_the_longest_transform_have_their_roots) {
  const Shape shape{3, 64, detail::min_rows, 10};
  // An operand no longer than a row is its own residue at every node.
  const Limbs a = random_limbs(limbs_in(shape) / shape.rows);
  const Limbs b = random_limbs(a.size());
  const std::size_t nodes = detail::max_staged_blocks >> shape.depth;
  for (const Subtree tree :
       {Subtree{nodes - 1, shape.depth}, {uniform(nodes / 2, nodes - 1), shape.depth}}) {
    const Poly product = product_at(split(a, shape.bits), split(b, shape.bits), tree);
    for (const Backend& backend : supported_backends()) {
      const Rig rig(backend, shape);
      const Blocks x = rig.columns(a);
      rig.kernels.transform_rows(RowMode::multiply, x.at(0), rig.columns(b).at(0), tree, 1,
                                 rig.prime(), {}, nullptr);
      rig.require_product("multiply", x.at(0), tree, product);
    }
  }
}

BOOST_AUTO_TEST_CASE(branch_parts_a_node_into_eight_and_joins_them) {
  for (int depth = detail::min_depth + 3; depth <= 9; ++depth) {
    check_levels("branch", depth, 3,
                 [](const Rig& rig, Direction direction, Word* data, Subtree tree) {
                   rig.branch(direction, data, tree);
                 });
  }
}

BOOST_AUTO_TEST_CASE(pass_does_two_levels_or_three) {
  for (const int levels : {2, 3}) {
    for (const int below : {2, 3}) {
      check_levels("pass", levels + below, levels,
                   [=](const Rig& rig, Direction direction, Word* data, Subtree tree) {
                     rig.kernels.pass(direction, data, tree, 1, levels, rig.prime());
                   });
    }
  }
}

BOOST_AUTO_TEST_CASE(pack_and_unpack_do_two_levels_each) {
  for (const int depth : {6, 7}) {
    check_levels("packing", depth, 2 * detail::packed_levels,
                 [](const Rig& rig, Direction direction, Word* data, Subtree tree) {
                   pass_through_packing(rig, direction, data, tree);
                 });
  }
}

BOOST_AUTO_TEST_CASE(a_packed_copy_keeps_its_residues) {
  for (const int depth : {2, 5}) {
    check_levels("a packed copy", depth, 0,
                 [](const Rig& rig, Direction direction, Word* data, Subtree tree) {
                   if (direction == Direction::forward)
                     pass_through_packing(rig, direction, data, tree, true);
                 });
  }
}

// Where three parts of a node are zero, an inverse pass leaves the fourth as it is. So these values
// are the ones that get packed.
BOOST_AUTO_TEST_CASE(six_bytes_hold_the_residues_at_the_ends_and_the_middle_of_each_prime) {
  const Subtree tree{0, 6};
  const std::size_t words = words_in(tree);
  for (const Backend& backend : supported_backends()) {
    const Rig rig(backend, {detail::max_primes, 128, detail::min_rows, tree.depth});
    for (int t = 0; t < detail::max_primes; ++t) {
      const detail::PrimeTables& prime = rig.tables.prime(t);
      const Word p = prime.modulus.p;
      const Codec codec(rig.kernels, prime.modulus);
      const Blocks data(2 * words);
      for (std::size_t i = 0; i < words; ++i) {
        const Word edge = (p + uniform(0, 1) * (p / 2) + uniform(0, 4) - 2) % p;
        *data.at(i) = *data.at(words + i) = codec.plain(i % (words / 4) < words / 16 ? edge : 0);
      }
      pass_through_packing(rig, Direction::inverse, data.at(0), tree, false, t);
      rig.kernels.pass(Direction::inverse, data.at(words), {0, tree.depth - 2}, 4, 2, prime);
      rig.kernels.pass(Direction::inverse, data.at(words), tree, 1, 2, prime);
      BOOST_REQUIRE_MESSAGE(codec.read(data.at(0), words) == codec.read(data.at(words), words),
                            "prime " << t << " on " << backend.name);
    }
  }
}

BOOST_AUTO_TEST_CASE(inverse_columns_finds_a_polynomial_from_any_number_of_rows) {
  for (int rows = detail::min_rows; rows <= detail::max_rows; ++rows) {
    const Shape shape{3, 64, rows, static_cast<int>(uniform(detail::min_depth, scaled(5, 3)))};
    const std::size_t length = shape.columns() * block_words;
    const F unscale = F(1 << (shape.levels() - shape.depth)).inverse();
    const Poly p = split(random_limbs(limbs_in(shape)), shape.bits);
    for (const Backend& backend : supported_backends()) {
      const Rig rig(backend, shape);
      const Codec codec = rig.codec();
      const Blocks data(shape.words());
      for (int row = 0; row < rows; ++row) {
        const Poly given = residue(p, {static_cast<std::size_t>(row), shape.depth});
        for (std::size_t i = 0; i < length; ++i)
          rig.at(data, row)[i] = codec.plain(given[i].value());
      }
      const std::size_t half = shape.columns() / 2;
      const Blocks out(shape.words());
      for (const std::size_t first : {half, std::size_t{0}}) {
        rig.kernels.inverse_columns(rig.from_column(out, first), rig.from_column(data, first), rows,
                                    half, rig.prime());
      }
      for (int row = 0; row < rows; ++row) {
        rig.require("inverse_columns", rig.at(out, row), length, unscale,
                    algebra::drop_poly(row * length, p));
      }
    }
  }
}

}  // namespace nttmul::test
