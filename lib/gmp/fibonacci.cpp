// With x = F(k) and y = F(k - 1), two squares double the index:
//   F(2k - 1) = x^2 + y^2,   F(2k + 1) = 4x^2 - y^2 + 2(-1)^k,   F(2k) = F(2k + 1) - F(2k - 1).
// The last step needs one number, and so one product:
//   F(2k) = x(x + 2y),       F(2k + 1) = (2x + y)(2x - y) + 2(-1)^k.
#include <bit>
#include <climits>

#include "arithmetic/computation.hpp"
#include "gmp/operations.hpp"
#include "gmp/results.hpp"
#include "gmp/takeover.hpp"

namespace nttmul::detail::take {
namespace {

/// For F(k) and the sums and squares that lead to it. 89/128 is above log2 of the golden ratio.
std::size_t room_for(unsigned long k) {
  return static_cast<std::size_t>(DoubleWord{k} * 89 / 128 / 64) + 5;
}

void add_signed_two(Limbs x, unsigned long k) { k % 2 == 0 ? add(x, 2) : subtract(x, 2); }

/// F(k) and F(k - 1), in as many limbs as the first has, with room above them.
class Pair {
 public:
  static Needs needs(unsigned long k) { return {4 * room_for(k)}; }

  /// For k >= 1.
  Pair(unsigned long k, Computation& computation) : frame_(computation) {
    for (Word** number : {&x_, &y_, &u_, &v_}) *number = frame_.take(room_for(k)).data();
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
  void double_index(unsigned long k, bool odd, Computation& computation) {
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
    add_signed_two(above, k);
    mpn_sub_n(odd ? below.data() : above.data(), above.data(), below.data(), std::ssize(below));
    std::swap(x_, u_);
    size_ = trimmed(above).size();
  }

  Computation::Frame frame_;
  Word* x_ = nullptr;
  Word* y_ = nullptr;
  Word* u_ = nullptr;
  Word* v_ = nullptr;
  std::size_t size_ = 1;
};

}  // namespace

bool fibonacci(mpz_ptr r, unsigned long n) {
  const Backend* const backend = backend_within(Scope::documented);
  return backend != nullptr && reaches(floors.fibonacci, n) && room_for(n) <= INT_MAX &&
         attempt(room_for(n), [=] {
           const unsigned long k = n / 2;
           const bool odd = n % 2 != 0;
           Computation computation({*backend}, Pair::needs(k));
           Pair pair(k, computation);
           const auto [a, b] = pair.factors(odd);
           MpzResult result(r, a.size() + b.size(), false);
           computation.multiply(result.limbs(), a, b);
           if (odd) add_signed_two(result.limbs(), k);
           result.commit(false);
         });
}

}  // namespace nttmul::detail::take
