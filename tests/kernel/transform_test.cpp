// The kernels of the transform, against the algorithms of include/nttmul/algebra.
#include <bit>
#include <boost/test/unit_test.hpp>
#include <nttmul/algebra/fft.hpp>
#include <nttmul/algebra/montgomery.hpp>
#include <vector>

#include "kernel/codec.hpp"
#include "multiply/convolution.hpp"

namespace nttmul::test {
namespace {

using detail::block_words;
using detail::Descent;
using detail::Direction;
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

  /// The top of the transform modulo every prime, in two parts of the columns.
  [[nodiscard]] Blocks top(const Limbs& limbs, bool bypass_cache = false) const {
    const detail::Operand operand(limbs,
                                  detail::layout_for(shape.bits, detail::digits_for(shape.primes)));
    const std::size_t cut = detail::group_blocks;
    Blocks rows(detail::residue_words(shape));
    for (const detail::Range part : {detail::Range{cut, shape.columns()}, detail::Range{0, cut}}) {
      kernels.forward_top(rows.at(0), shape, part, operand, tables.fields(), bypass_cache);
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

  /// A descent leaves its product scaled by 2^depth / 2^radix_bits.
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

/// What forward_top writes is lifted, so it is read through a product by one.
void check_forward_top(const Shape& shape, const Limbs& a) {
  const Poly p = split(a, shape.bits);
  std::vector<Poly> expected(shape.rows);
  for (std::size_t row = 0; row < expected.size(); ++row) {
    expected[row] = residue(p, {row, shape.depth});
  }
  for (const Backend& backend : supported_backends()) {
    const Rig rig(backend, shape);
    const Blocks rows = rig.top(a, uniform(0, 1) == 0);
    const Blocks one = rig.top({1});
    for (std::size_t row = 0; row < expected.size(); ++row) {
      const Subtree tree{row, shape.depth};
      rig.kernels.descend(Descent::multiply, rig.at(rows, row), rig.at(one, row), tree, 1,
                          rig.prime(), 0, nullptr);
      rig.require_product("forward_top", rig.at(rows, row), tree, expected[row]);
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

}  // namespace

BOOST_AUTO_TEST_CASE(the_tables_hold_the_roots_in_bit_reversed_order) {
  for (const Backend& backend : supported_backends()) {
    const Rig rig(backend, {3, 64, 16, 6});
    const std::size_t count = rig.prime().known_roots;
    const Limbs forward = rig.codec().read_constants(rig.prime().forward.known, count);
    const Limbs inverse = rig.codec().read_constants(rig.prime().inverse.known, count);
    for (std::size_t j = 0; j < count; ++j) {
      BOOST_REQUIRE_MESSAGE(F(forward[j]) == root(j) && F(inverse[j]) * root(j) == F(1),
                            "root " << j << " on " << backend.name);
    }
  }
}

BOOST_AUTO_TEST_CASE(scale_roots_gives_constants_that_multiply_in_their_turn) {
  constexpr std::size_t count = 64;
  const Poly from =
      Poly::generate(count, [](std::size_t i) { return i < 3 ? F(i) - F(1) : F(rng()()); });
  for (const Backend& backend : supported_backends()) {
    const Rig rig(backend, {3, 64, 16, 2});
    const Codec codec = rig.codec();
    const Blocks words(6 * count);
    const detail::Roots given{words.at(0), words.at(count)};
    const detail::Roots once = given + 2 * count;
    const detail::Roots twice = given + 4 * count;
    for (std::size_t i = 0; i < count; ++i) given.values[i] = codec.constant(from[i].value()).value;

    const F by(rng()());
    rig.kernels.scale_roots(once, given, count, codec.constant(by.value()), rig.prime().modulus);
    BOOST_CHECK(codec.read_constants(once, count) == values_of(Poly{by} * from, count));
    for (std::size_t i = 0; i < count; ++i) {
      rig.kernels.scale_roots(twice, given, count, once[i], rig.prime().modulus);
      BOOST_CHECK(codec.read_constants(twice, count) ==
                  values_of(Poly{by * from[i]} * from, count));
    }
  }
}

BOOST_AUTO_TEST_CASE(forward_top_reduces_modulo_each_row_for_any_number_of_rows) {
  for (int rows = detail::min_rows; rows <= detail::max_rows; ++rows) {
    const Shape shape{3, 64, rows, static_cast<int>(uniform(detail::min_depth, scaled(5, 3)))};
    const std::size_t half = (rows + 1) / 2 * shape.columns() * block_words;
    for (const std::size_t n : {half, half + 1, limbs_in(shape)}) {
      check_forward_top(shape, random_limbs(n));
      check_forward_top(shape, ones_limbs(n));
    }
  }
}

BOOST_AUTO_TEST_CASE(forward_top_splits_coefficients_of_every_width) {
  for (int primes = detail::min_integer_primes; primes <= detail::max_primes; ++primes) {
    for (int bits = detail::min_bits(primes); bits <= detail::max_bits(primes); ++bits) {
      const Shape shape{primes, bits, detail::min_rows, detail::min_depth};
      check_forward_top(shape, random_limbs(uniform(1, limbs_in(shape))));
      check_forward_top(shape, ones_limbs(limbs_in(shape)));
    }
  }
}

// The deepest of these need roots that are not in the tables.
BOOST_AUTO_TEST_CASE(each_descent_is_a_product_modulo_its_node) {
  for (int depth = detail::min_depth; depth <= static_cast<int>(scaled(12, 10)); ++depth) {
    const Factors factors(depth);
    const Subtree tree = factors.tree;
    const Poly product = product_at(factors.p, factors.q, tree);
    const Poly square = product_at(factors.p, factors.p, tree);
    for (const Backend& backend : supported_backends()) {
      const Rig rig(backend, factors.shape);
      const auto descend = [&](Descent descent, const Blocks& a, const Blocks& b) {
        Word* const row = rig.at(a, tree.node);
        rig.kernels.descend(descent, row, rig.at(b, tree.node), tree, 1, rig.prime(), 0, nullptr);
        return row;
      };
      Blocks a = rig.top(factors.a);
      rig.require_product("square", descend(Descent::square, a, a), tree, square);
      a = rig.top(factors.a);
      rig.require_product("multiply", descend(Descent::multiply, a, rig.top(factors.b)), tree,
                          product);
      const Blocks b = rig.top(factors.b);
      descend(Descent::prepare, b, b);
      for (int use = 0; use < 2; ++use) {
        a = rig.top(factors.a);
        rig.require_product("multiply_prepared", descend(Descent::multiply_prepared, a, b), tree,
                            product);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(branch_parts_a_node_into_eight_and_joins_them) {
  for (int depth = detail::min_depth + 3; depth <= 9; ++depth) {
    const Factors factors(depth);
    const Subtree tree = factors.tree;
    const Poly product = product_at(factors.p, factors.q, tree);
    for (const Backend& backend : supported_backends()) {
      const Rig rig(backend, factors.shape);
      const Blocks a = rig.top(factors.a);
      const Blocks b = rig.top(factors.b);
      Word* const x = rig.at(a, tree.node);
      Word* const y = rig.at(b, tree.node);
      rig.branch(Direction::forward, x, tree);
      rig.branch(Direction::forward, y, tree);
      rig.kernels.descend(Descent::multiply, x, y, {8 * tree.node, depth - 3}, 8, rig.prime(), 0,
                          nullptr);
      for (std::size_t i = 0; i < 8; ++i) {
        const Subtree part{8 * tree.node + i, depth - 3};
        rig.require_product("forward branch", x + i * words_in(part), part, residue(product, part));
      }
      rig.branch(Direction::inverse, x, tree);
      rig.require_product("inverse branch", x, tree, product);
    }
  }
}

BOOST_AUTO_TEST_CASE(inverse_top_finds_a_polynomial_from_any_number_of_rows) {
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
      for (const std::size_t first : {half * block_words, std::size_t{0}}) {
        rig.kernels.inverse_top(out.at(first), data.at(first), shape, half, rig.prime());
      }
      for (int row = 0; row < rows; ++row) {
        rig.require("inverse_top", rig.at(out, row), length, unscale,
                    algebra::drop_poly(row * length, p));
      }
    }
  }
}

}  // namespace nttmul::test
