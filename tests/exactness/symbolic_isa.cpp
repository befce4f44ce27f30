#include "exactness/symbolic_isa.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace nttmul::test {
namespace {

constexpr int fraction_bits = 52;
constexpr int exponent_bias = 1023;

/// Unlike any constant of the lanes: the numerator is above every prime, and below 2^51.
constexpr detail::Fraction mark(0x5'7a9d'1e37'c001);
Expr marked_fraction;

mpz_class bit(int position) { return mpz_class(1) << position; }

/// The whole part of the binary logarithm of a positive x.
int exponent_of(const mpq_class& x) {
  const auto length = [](const mpz_class& n) { return int(mpz_sizeinbase(n.get_mpz_t(), 2)); };
  const int guess = length(x.get_num()) - length(x.get_den());
  return x < power_of_two(guess) ? guess - 1 : guess;
}

/// Whether the span lies between a positive power of two and the next, both included.
bool in_one_binade(const Span& span) {
  return span.low > 0 && span.high <= power_of_two(exponent_of(span.low) + 1);
}

mpq_class ulp_of(const mpq_class& x) { return power_of_two(exponent_of(x) - fraction_bits); }

/// Unless x is plainly a double, the result has a new unknown. Only an error that is later taken
/// out again, exactly or by rounding to an integer, can leave a result that is congruent to
/// anything. From 2^52 up, every double is an integer.
Expr rounded(const Expr& x) {
  const Span span = span_of(x);
  const mpq_class largest = std::max<mpq_class>(-span.low, span.high);
  if (largest == 0) return x;
  require(largest > power_of_two(-900) && largest < power_of_two(900), "a double is normal");
  const mpq_class ulp = ulp_of(largest);
  if (is_multiple(x, ulp)) return x;
  if (in_one_binade(span)) return nearest_integer(x / ulp_of(span.low)) * ulp_of(span.low);
  if (is_multiple(x, 1)) return x + any_integer(-floor(ulp / 2), floor(ulp / 2));
  if (span.low >= bit(fraction_bits)) return integer_near(x, -ulp / 2, ulp / 2);
  return x + any_real(-ulp / 2, ulp / 2);
}

mpq_class constant_of(const Expr& x) {
  const Span span = span_of(x);
  require(span.low == span.high, "an operand is constant");
  return span.low;
}

Expr product52(const Expr& x, const Expr& y) { return modulo(x, bit(52)) * modulo(y, bit(52)); }

}  // namespace

detail::Fraction fraction_of(const Expr& x) {
  require(is_multiple(x, power_of_two(-fraction_bits)), "a fraction has 52 bits");
  require_within(x, {0, 1 - power_of_two(-fraction_bits)}, "a fraction");
  marked_fraction = x;
  return mark;
}

Expr from_constant(const mpq_class& constant) {
  if (constant == mark.numerator) return marked_fraction * bit(fraction_bits);
  return constant == mark.value ? marked_fraction : constant;
}

Words::Words(std::initializer_list<int> table) {
  for (const int entry : table) lanes_.emplace_back(mpz_class(entry));
}

const Expr& Words::congruent() const {
  require(lanes_.size() == 1, "all lanes are alike");
  return lanes_[0];
}

Expr Words::value() const { return modulo(congruent(), bit(64)); }

Words Words::each(const Words& x, const Words& y,
                  const std::function<Expr(const Expr&, const Expr&)>& operation) {
  Words result;
  result.lanes_.resize(std::max(x.lanes_.size(), y.lanes_.size()));
  for (std::size_t i = 0; i < result.lanes_.size(); ++i) {
    result.lanes_[i] = operation(x.lane(i), y.lane(i));
  }
  return result;
}

Words operator+(const Words& x, const Words& y) { return Words::each(x, y, std::plus<>()); }
Words operator-(const Words& x, const Words& y) { return Words::each(x, y, std::minus<>()); }
Words operator*(const Words& x, const Words& y) { return Words::each(x, y, std::multiplies<>()); }

Words operator&(const Words& x, Word low_ones) {
  require((low_ones & (low_ones + 1)) == 0, "a mask is of the low bits");
  return Words(modulo(x.congruent(), bit(std::countr_one(low_ones))));
}

Words operator|(const Words& x, const Words& high_bits) {
  const int free_bits = std::countr_zero(floor(constant_of(high_bits.value())).get_ui());
  require_within(x.value(), {0, bit(free_bits) - 1}, "what is put under other bits");
  return x + high_bits;
}

Words operator>>(const Words& x, int count) { return Words(floor_div(x.value(), bit(count))); }

Words operator>>(const Words& x, const Words& count) {
  require_within(count.value(), {0, 63}, "a shift");
  return x >> static_cast<int>(floor(constant_of(count.value())).get_si());
}

bool operator<(const Words& x, const Words& y) {
  const Expr left = x.value();
  return is_negative(left - y.value());
}

Real::Real(const Expr& exact) : value(rounded(exact)) {}

Real operator/(const Real& x, const Real& constant) {
  return Real(x.value / constant_of(constant.value));
}

Real operator-(Real x) {
  x.value = -x.value;
  return x;
}

void reinterpret(const Real& from, Words& to) {
  const Span span = span_of(from.value);
  require(in_one_binade(span), "a double whose bits are read has one exponent");
  const mpz_class below = mpz_class(exponent_of(span.low) + exponent_bias - 1) << fraction_bits;
  to = Words(from.value / ulp_of(span.low) + below);
}

void reinterpret(const Words& from, Real& to) {
  const Expr bits = from.value();
  if (const Span span = span_of(bits); span.low == span.high) {
    to = std::bit_cast<double>(floor(span.low).get_ui());
    return;
  }
  const mpz_class field = floor(constant_of(floor_div(bits, bit(fraction_bits))));
  const int exponent = static_cast<int>(field.get_si()) - exponent_bias;
  require(std::abs(exponent) < exponent_bias, "bits make a positive normal double");
  to.value = (modulo(bits, bit(fraction_bits)) + bit(fraction_bits)) *
             power_of_two(exponent - fraction_bits);
}

Words SymbolicIfma::madd_low(const Vec& sum, const Vec& x, const Vec& y) {
  return sum + Words::each(x, y, [](const Expr& a, const Expr& b) {
           return modulo(product52(a, b), bit(52));
         });
}

Words SymbolicIfma::madd_high(const Vec& sum, const Vec& x, const Vec& y) {
  return sum + Words::each(x, y, [](const Expr& a, const Expr& b) {
           return floor_div(product52(a, b), bit(52));
         });
}

Words SymbolicIfma::look_up(const Vec& index, const Vec& low, const Vec& high) {
  const int i = branch_on_remainder(index.congruent(), 2 * width);
  return Words((i < width ? low : high).lane(i % width));
}

}  // namespace nttmul::test
