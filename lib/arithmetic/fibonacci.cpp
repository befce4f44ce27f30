// With x = F(k) and y = F(k - 1), two squares double the index:
//   F(2k - 1) = x^2 + y^2,   F(2k + 1) = 4x^2 - y^2 + 2(-1)^k,   F(2k) = F(2k + 1) - F(2k - 1).
// The last step needs one number, and so one product:
//   F(2k) = x(x + 2y),       F(2k + 1) = (2x + y)(2x - y) + 2(-1)^k.
#include <bit>

#include "arithmetic/sequences.hpp"

namespace nttmul::detail {
namespace {

/// For F(k) and the sums and squares that lead to it. 89/128 is above log2 of the golden ratio.
std::size_t room_for(Word k) { return static_cast<std::size_t>(DoubleWord{k} * 89 / 128 / 64) + 5; }

int signed_two(Word k) { return k % 2 == 0 ? 2 : -2; }

/// F(k) and F(k - 1), in as many limbs as the first has, with room above them.
class Neighbours {
 public:
  /// For k >= 1.
  Neighbours(Word k, Computation::Frame& frame, Computation& computation) {
    for (Word** number : {&x_, &y_, &u_, &v_}) *number = frame.take(room_for(k)).data();
    x_[0] = 1;
    y_[0] = 0;
    for (int bit = static_cast<int>(std::bit_width(k)) - 2; bit >= 0; --bit) {
      double_index(k >> (bit + 1), (k >> bit) % 2 != 0, computation);
    }
  }

  /// The factors of F(2k), or of F(2k + 1) but for its last term. They overwrite the pair.
  std::pair<ConstLimbs, ConstLimbs> factors(bool odd) {
    const Limbs x(x_, size_ + 1);
    const Limbs y(y_, size_ + 1);
    const Limbs sum(u_, size_ + 1);
    x.back() = y.back() = 0;
    const Limbs doubled = odd ? x : y;
    mpn_lshift(doubled.data(), doubled.data(), std::ssize(doubled), 1);
    mpn_add_n(sum.data(), x.data(), y.data(), std::ssize(sum));
    if (odd) subtract(x, y);
    return {trimmed(sum), trimmed(x)};
  }

 private:
  /// From k to 2k, or to 2k + 1.
  void double_index(Word k, bool odd, Computation& computation) {
    const std::size_t size = 2 * size_ + 1;
    const Limbs above(u_, size);
    const Limbs square(v_, size);
    const Limbs below(y_, size);
    computation.multiply(above.first(size - 1), {x_, size_}, {x_, size_});
    computation.multiply(square.first(size - 1), {y_, size_}, {y_, size_});
    above.back() = square.back() = 0;
    mpn_add_n(below.data(), above.data(), square.data(), std::ssize(below));
    mpn_lshift(above.data(), above.data(), std::ssize(above), 2);
    subtract(above, square);
    add_signed(above, signed_two(k));
    mpn_sub_n(odd ? below.data() : above.data(), above.data(), below.data(), std::ssize(below));
    std::swap(x_, u_);
    size_ = trimmed(above).size();
  }

  Word* x_ = nullptr;
  Word* y_ = nullptr;
  Word* u_ = nullptr;
  Word* v_ = nullptr;
  std::size_t size_ = 1;
};

}  // namespace

std::size_t fibonacci_limbs(Word n) { return room_for(n) - 4; }

Needs fibonacci_needs(Word n) { return {4 * room_for(n / 2), room_for(n), 3 * room_for(n)}; }

LastProduct fibonacci(Word n, Computation::Frame& frame, Computation& computation) {
  static constexpr Word one = 1;
  if (n < 2) return {{&one, n}, {&one, 1}};
  const bool odd = n % 2 != 0;
  const auto [a, b] = Neighbours(n / 2, frame, computation).factors(odd);
  return {a, b, 0, odd ? signed_two(n / 2) : 0};
}

}  // namespace nttmul::detail
