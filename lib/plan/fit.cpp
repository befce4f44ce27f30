// The CRT recovers a coefficient of the product only if that is less than the product of the
// primes. It is a sum of terms below 2^(2 bits), so each number of primes allows a widest
// coefficient for a given number of terms. Wider coefficients are fewer, so each fit takes the
// widest that is exact, and then the fewest rows that hold them all.
#include "plan/fit.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "plan/primes.hpp"

namespace nttmul::detail {
namespace {

/// Exactness: terms * (2^bits - 1)^2 is less than the product of the primes.
constexpr auto term_limits = [] {
  std::array<std::array<std::size_t, max_bits(max_primes) + 1>, max_primes + 1> limits{};
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    for (int bits = min_bits(count); bits <= max_bits(count); ++bits) {
      limits[count][bits] = crt_capacity(count, 2 * bits);
    }
  }
  return limits;
}();

/// The widest coefficients, or 0, for which `fits(bits, max_terms)` holds.
template <class Fits>
int widest_bits(int prime_count, Fits fits) {
  for (int bits = max_bits(prime_count); bits >= min_bits(prime_count); --bits) {
    if (fits(bits, term_limits[prime_count][bits])) return bits;
  }
  return 0;
}

/// A cyclic product has all its rows, and as many terms in a coefficient as it has coefficients.
int widest_cyclic_bits(int prime_count, std::size_t length) {
  return widest_bits(prime_count, [&](int, std::size_t terms) { return length <= terms; });
}

/// Otherwise a coefficient has as many terms as the shorter operand has coefficients.
int widest_product_bits(int prime_count, std::size_t bn) {
  return widest_bits(prime_count, [&](int width, std::size_t terms) {
    return DoubleWord{terms} * width >= 64 * bn;
  });
}

constexpr std::size_t shortest_cyclic = (16 << min_depth) * block_words;

}  // namespace

std::size_t max_terms(int prime_count, int bits) { return term_limits[prime_count][bits]; }

Shape shape_holding(std::size_t coefficients, int prime_count, int bits, int row_limit) {
  const std::size_t blocks = ceil_div(coefficients, block_words);
  const int depth =
      std::max<int>(min_depth, std::bit_width((blocks - 1) / (row_limit == 16 ? 16 : 32)));
  const int rows = static_cast<int>((blocks - 1) >> depth) + 1;
  return {prime_count, bits, std::max(min_rows, rows), depth};
}

int row_limit_for(std::size_t coefficients) {
  return coefficients < many_rows_blocks * block_words ? 16 : max_rows;
}

std::optional<Shape> fit_product(std::size_t an, std::size_t bn, int prime_count) {
  const int bits = widest_product_bits(prime_count, bn);
  if (bits == 0) return std::nullopt;
  const std::size_t length = coefficients_in(an, bits) + coefficients_in(bn, bits) - 1;
  return shape_holding(length, prime_count, bits, row_limit_for(length));
}

std::optional<Shape> fit_sum(std::size_t limbs, std::size_t short_limbs, std::size_t count,
                             int prime_count) {
  const int bits = widest_bits(prime_count, [&](int width, std::size_t terms) {
    return coefficients_in(short_limbs, width) + count <= terms;
  });
  if (bits == 0) return std::nullopt;
  const std::size_t length = coefficients_in(limbs, bits);
  return shape_holding(length, prime_count, bits, row_limit_for(length));
}

std::optional<Shape> fit_wrapped(std::size_t n, std::size_t bn, int prime_count) {
  const int widest = widest_product_bits(prime_count, bn);
  if (widest == 0) return std::nullopt;
  const std::size_t length = std::max(shortest_cyclic, std::bit_ceil(coefficients_in(n, widest)));
  return shape_holding(length, prime_count, widest, row_limit_for(length));
}

std::optional<Shape> fit_cyclic(std::size_t n) {
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    const std::size_t length = std::bit_floor(64 * n / min_bits(count));
    if (length < shortest_cyclic || 64 * n % length != 0) continue;
    const int bits = static_cast<int>(64 * n / length);
    if (bits <= widest_cyclic_bits(count, length)) {
      return shape_holding(length, count, bits, row_limit_for(length));
    }
  }
  return std::nullopt;
}

std::size_t next_cyclic_fit(std::size_t n) {
  // A bit or two to spare costs 1 or 2%.
  constexpr int spare_bits = 2;
  std::size_t best = never;
  for (int count = min_integer_primes; count <= max_primes; ++count) {
    for (std::size_t length = std::max(shortest_cyclic, std::bit_floor(n / 4));; length *= 2) {
      const int widest = widest_cyclic_bits(count, length);
      if (widest == 0) break;
      const std::size_t needed = ceil_div(64 * n, length);
      if (needed > static_cast<std::size_t>(widest)) continue;
      const std::size_t bits =
          std::max<std::size_t>(needed, std::max(min_bits(count), widest - spare_bits));
      best = std::min(best, length / 64 * bits);
      break;
    }
  }
  return best;
}

std::optional<Shape> pack(Shape shape, const Caches& caches) {
  if (shape.depth < min_packed_depth) return std::nullopt;
  const int fitting = static_cast<int>(std::bit_width(caches.level2 / row_share / block_bytes)) - 1;
  const int levels = std::min(shape.depth - fitting, (shape.depth - balanced_depth) / 2);
  shape.row_depth = shape.depth - (levels < packed_levels + 2 ? packed_levels : levels);
  shape.panel_depth = panel_depth;
  return shape;
}

std::size_t cost_of(const Shape& shape, int transforms, const Tuning& tuning,
                    const Caches& caches) {
  // The rest of a product is about two parts for the CRT to one for each transform.
  std::size_t per_block = transforms * shape.levels() * tuning.level_cost +
                          tuning.block_cost[shape.primes] * (transforms + 3) / 6;
  // The split and the forward codelet, about half of that, work as for an even number of rows.
  if (shape.rows % 2 != 0) per_block += tuning.block_cost[shape.primes] / (2 * shape.rows);
  const std::size_t footprint = (shape.primes + 1) * shape.blocks() * block_bytes;
  if (shape.packed() || footprint >= caches.level2) per_block += level2_miss_cost;
  if (shape.packed() || footprint > caches.level3) per_block += level3_miss_cost;
  if (shape.packed()) per_block += per_block * packing_percent / 100;
  return shape.primes * (shape.blocks() * per_block + tuning.prime_cost);
}

}  // namespace nttmul::detail
