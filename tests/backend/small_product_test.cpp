// The small products against GMP: those of this machine's back ends, and on any CPU the one in
// doubles, at both of its widths.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <vector>

#include "kernel/double_product.hpp"
#include "support/routes.hpp"

namespace nttmul::test {
namespace {

using detail::schoolbook_max_long;
using detail::schoolbook_max_short;

struct FourLanes {
  using Vec = double __attribute__((vector_size(32)));
  using Ints = Word __attribute__((vector_size(32)));
  using SignedInts = std::int64_t __attribute__((vector_size(32)));
  using HalfInts = std::uint32_t __attribute__((vector_size(32)));
};

struct EightLanes {
  using Vec = double __attribute__((vector_size(64)));
  using Ints = Word __attribute__((vector_size(64)));
  using SignedInts = std::int64_t __attribute__((vector_size(64)));
  using HalfInts = std::uint32_t __attribute__((vector_size(64)));
};

template <class Types>
struct Emulated : Types {
  using typename Types::Ints;
  using typename Types::Vec;
  static constexpr int width = sizeof(Vec) / sizeof(double);

  template <class V>
  static V in_order(V x) {
    return x;
  }

  static Vec fma(Vec x, Vec y, Vec z) {
    for (int i = 0; i < width; ++i) z[i] = std::fma(x[i], y[i], z[i]);
    return z;
  }
  static Ints bits_of(Vec x) { return Ints(x); }
  static bool is_zero(Ints x) {
    Word all = 0;
    for (int i = 0; i < width; ++i) all |= x[i];
    return all == 0;
  }

  static Ints load_first(const Word* from, std::size_t count) {
    Ints x{};
    std::memcpy(&x, from, count * sizeof(Word));
    return x;
  }
  static void store_first(Word* to, Ints x, std::size_t count) {
    std::memcpy(to, &x, count * sizeof(Word));
  }
};

template <class Types>
constexpr detail::Kernels emulated_kernels = [] {
  detail::Kernels kernels{};
  kernels.schoolbook = detail::DoubleProduct<Emulated<Types>>::multiply;
  return kernels;
}();

std::vector<Backend> real_backends() {
  std::vector<Backend> backends = supported_backends();
  std::erase_if(backends, [](const Backend& each) { return each.kernels->schoolbook == nullptr; });
  return backends;
}

std::vector<Backend> real_and_emulated_backends() {
  std::vector<Backend> backends = real_backends();
  backends.push_back({"four doubles", &emulated_kernels<FourLanes>, {}, nullptr});
  backends.push_back({"eight doubles", &emulated_kernels<EightLanes>, {}, nullptr});
  return backends;
}

/// A square, if a and b are one object.
void check(const Backend& backend, const Limbs& a, const Limbs& b) {
  require_writes(gmp_product(a, b), Context{backend}, a.size(), b.size(), [&](std::span<Word> r) {
    backend.kernels->schoolbook(r.data(), a.data(), a.size(), b.data(), b.size());
  });
}

/// n limbs whose digit i in base 2^48 is digit(i).
template <class Digit>
Limbs limbs_of_digits(std::size_t n, const Digit& digit) {
  mpz_class x;
  for (std::size_t i = detail::double_digits_in(n); i-- != 0;) {
    x = (x << detail::double_digit_bits) + digit(i);
  }
  Limbs limbs(n);
  for (std::size_t i = 0; i < n; ++i) limbs[i] = mpz_getlimbn(x.get_mpz_t(), mp_size_t(i));
  return limbs;
}

constexpr Word max_digit = detail::low_bits(detail::double_digit_bits);

/// Many products of their digits lie halfway between two multiples of 2^48.
Limbs tying_limbs(std::size_t n) {
  return limbs_of_digits(n, [](std::size_t /*i*/) {
    return uniform(0, 1) == 0 ? max_digit / 2 + 1 : uniform(0, max_digit) | 1;
  });
}

/// The largest digit in each place whose number modulo 2 is a bit of `places`, and zero elsewhere.
/// Winograd's differences are then as large as they can be, with either sign.
Limbs comb_limbs(std::size_t n, unsigned places) {
  return limbs_of_digits(n, [=](std::size_t i) { return (places >> i % 2 & 1) * max_digit; });
}

/// For two steps of Karatsuba's method at a width. With one round of carries each, the sum of the
/// halves would have the digit 2^48 in every second place, and the sum of its halves 2^48 + 1 in
/// the others, whose number modulo 2 is `parity`. Eight products of those overflow a DigitSum.
Limbs rippling_limbs(std::size_t width, std::size_t parity) {
  const std::size_t half = detail::round_up(detail::double_karatsuba_vectors + 1, 2) * width;
  const std::size_t quarter = half / 2 + width;
  return limbs_of_digits(2 * half * detail::double_digit_bits / 64, [=](std::size_t i) -> Word {
    if (i < half) return max_digit;
    if (i % 2 != parity) return 0;
    return max_digit / 2 + (i - half < quarter ? 2 : 1);
  });
}

void check_every_kind(const Backend& backend, std::size_t an, std::size_t bn) {
  const auto random = [](std::size_t n) { return random_limbs(n); };
  const auto runs = [](std::size_t n) { return run_limbs(n); };
  for (const auto make : {+random, +runs, ones_limbs, tying_limbs}) {
    const Limbs b = make(bn);
    check(backend, make(an), b);
    if (an == bn) check(backend, b, b);
  }
}

BOOST_AUTO_TEST_SUITE(small_products)

BOOST_AUTO_TEST_CASE(every_small_pair_of_sizes_agrees_with_gmp) {
  for (const Backend& backend : real_and_emulated_backends()) {
    for (std::size_t an = 1; an <= scaled(40, 16); ++an) {
      for (std::size_t bn = 1; bn <= an; ++bn) check_every_kind(backend, an, bn);
    }
  }
}

// Ties leave columns above a product, which matter only when Karatsuba's method subtracts it.
BOOST_AUTO_TEST_CASE(karatsubas_steps_agree_with_gmp) {
  for (const Backend& backend : real_and_emulated_backends()) {
    const std::size_t stride = backend.is_supported != nullptr ? scaled(1, 8) : scaled(24, 120);
    for (std::size_t n = 40; n <= schoolbook_max_short; n += uniform(1, stride)) {
      check_every_kind(backend, n, n);
      check_every_kind(backend, n, uniform(n / 2, n));
    }
  }
}

BOOST_AUTO_TEST_CASE(pieces_of_a_long_operand_agree_with_gmp) {
  for (const Backend& backend : real_and_emulated_backends()) {
    const std::size_t rounds = backend.is_supported != nullptr ? scaled(300, 30) : scaled(10, 2);
    for (std::size_t round = 0; round < rounds; ++round) {
      const std::size_t bn = log_uniform(1, schoolbook_max_short);
      check_every_kind(backend, uniform(bn, schoolbook_max_long), bn);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_largest_sizes_agree_with_gmp) {
  constexpr std::size_t widest = schoolbook_max_short;
  for (const Backend& backend : real_and_emulated_backends()) {
    for (const std::size_t an : {widest, widest + 1, schoolbook_max_long}) {
      check_every_kind(backend, an, widest);
      check_every_kind(backend, an, 1);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_largest_sums_of_either_sign_agree_with_gmp) {
  for (const Backend& backend : real_and_emulated_backends()) {
    for (const std::size_t n : {30, 130}) {
      for (unsigned places = 0; places < 16; ++places) {
        const Limbs a = comb_limbs(n, places / 4);
        check(backend, a, comb_limbs(n, places % 4));
        if (places % 4 == 0) check(backend, a, a);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_carry_passes_through_a_digit_in_the_sum_of_the_halves) {
  for (const Backend& backend : real_and_emulated_backends()) {
    for (const std::size_t width : {4, 8}) {
      for (std::size_t parities = 0; parities < 4; ++parities) {
        check(backend, rippling_limbs(width, parities / 2), rippling_limbs(width, parities % 2));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_prefix_of_an_operand_does_not_make_a_square) {
  const Limbs a = random_limbs(200);
  for (const Backend& backend : real_and_emulated_backends()) {
    for (const std::size_t bn : {1, 20, 100, 199}) {
      Limbs r(a.size() + bn);
      backend.kernels->schoolbook(r.data(), a.data(), a.size(), a.data(), bn);
      BOOST_TEST((r == gmp_product(a, std::span(a).first(bn))), bn << " on " << backend.name);
    }
  }
}

#ifdef __x86_64__
// Each rounding mode, with and without traps, flushing to zero and raised flags.
BOOST_AUTO_TEST_CASE(any_floating_point_state_is_ignored_and_kept) {
  constexpr unsigned flush_to_zero = 0x8040;  // of results, and of inputs
  const unsigned original = _mm_getcsr();
  for (const Backend& backend : real_backends()) {
    for (unsigned bits = 0; bits < 32; ++bits) {
      const unsigned state = bits % 4 * _MM_ROUND_DOWN | (bits / 4 % 2) * _MM_MASK_MASK |
                             (bits / 8 % 2) * flush_to_zero | (bits / 16) * _MM_EXCEPT_MASK;
      for (const std::size_t an : {20, 200, 500}) {
        const Limbs a = random_limbs(an);
        const Limbs b = random_limbs(std::min<std::size_t>(an, 200));
        Limbs r(a.size() + b.size());
        _mm_setcsr(state);
        backend.kernels->schoolbook(r.data(), a.data(), a.size(), b.data(), b.size());
        const unsigned after = _mm_getcsr();
        _mm_setcsr(original);
        BOOST_TEST_INFO_SCOPE(an << " limbs on " << backend.name << " in state " << state);
        BOOST_TEST((r == gmp_product(a, b)));
        BOOST_TEST(after == state);
      }
    }
  }
}
#endif

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace nttmul::test
