#include "support/pairs.hpp"

#include <functional>

namespace nttmul::test {
namespace {

using Pair = std::array<mpz_class, 2>;

class Maker {
 public:
  explicit Maker(Rng& source) : source_(source) {}

  std::size_t up_to(std::size_t most) { return 1 + source_() % most; }

  /// Of exactly so many bits.
  mpz_class number(std::size_t bits, bool has_runs = false) {
    const std::size_t n = bits / 64 + 1;
    mpz_class x = to_mpz(has_runs ? any_limbs(n, source_) : random_limbs(n, source_));
    x >>= 64 * n - bits;
    mpz_setbit(x.get_mpz_t(), bits - 1);
    return x;
  }

  Pair pair(Hardness hardness, std::size_t bits) {
    switch (hardness) {
      case Hardness::fibonacci:
        return continued_fraction(bits * 10 / 7 + 1, [] { return mpz_class(1); });
      case Hardness::enormous_quotients: {
        const std::size_t count = bits / 4 + 1;
        return continued_fraction(
            count, [&] { return number(up_to(up_to(count) <= 3 ? up_to(bits) : 3)); });
      }
      case Hardness::word_quotients: {
        const std::size_t most = up_to(130);
        return continued_fraction(2 * bits / (most + 1) + 1,
                                  [&] { return number(up_to(most), true); });
      }
      case Hardness::bit_runs:
        return {number(bits, true), number(bits, true)};
      case Hardness::equal_tops: {
        const mpz_class a = number(bits, up_to(2) == 1);
        return {a, a + number(up_to(2) == 1 ? bits / 2 + 1 : up_to(bits))};
      }
      case Hardness::power_of_two: {
        const auto near_power = [&] {
          return mpz_class((mpz_class(2) << up_to(bits)) + up_to(3) - 2);
        };
        return {near_power(), up_to(2) == 1 ? near_power() : number(bits)};
      }
      case Hardness::multiple: {
        const mpz_class a = number(bits);
        return {a * up_to(3), a * number(up_to(up_to(2) == 1 ? 2 : bits))};
      }
      case Hardness::lopsided:
        return {number(bits), number(up_to(up_to(bits)))};
      default:
        return {number(bits), number(bits)};
    }
  }

 private:
  using Matrix = std::array<mpz_class, 4>;

  static Matrix product(std::size_t count, const std::function<mpz_class()>& quotient) {
    if (count == 1) return {quotient(), 1, 1, 0};
    const Matrix m = product(count / 2, quotient);
    const Matrix n = product(count - count / 2, quotient);
    return {m[0] * n[0] + m[1] * n[2], m[0] * n[1] + m[1] * n[3], m[2] * n[0] + m[3] * n[2],
            m[2] * n[1] + m[3] * n[3]};
  }

  static Pair continued_fraction(std::size_t count, const std::function<mpz_class()>& quotient) {
    const Matrix m = product(count, quotient);
    return {m[0], m[2]};
  }

  Rng& source_;
};

}  // namespace

std::array<mpz_class, 2> hard_pair(Hardness hardness, std::size_t n, Rng& source) {
  Maker maker(source);
  const std::size_t bits = 64 * (n - 1) + maker.up_to(64);
  const std::size_t common = maker.up_to(3) == 1 ? maker.up_to(bits) : 1;
  Pair pair = maker.pair(hardness, bits + 1 - common);
  const mpz_class factor = maker.number(common, maker.up_to(2) == 1);
  for (mpz_class& x : pair) x *= factor;
  if (maker.up_to(2) == 1) pair[0].swap(pair[1]);
  return pair;
}

std::array<mpz_class, 2> hard_pair(std::size_t n, Rng& source) {
  const auto kinds = static_cast<std::size_t>(last_hardness) + 1;
  return hard_pair(static_cast<Hardness>(source() % kinds), n, source);
}

}  // namespace nttmul::test
