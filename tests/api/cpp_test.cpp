// The contracts of the C++ interface: signs, zero, aliasing, lengths and errors.
#include <algorithm>
#include <array>
#include <boost/test/unit_test.hpp>
#include <climits>
#include <nttmul/poly.hpp>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "process/scenario.hpp"

namespace nttmul::test {
namespace {

/// Zero, and sizes that take the short cut, the base case and the transform.
constexpr std::array<std::size_t, 7> sizes = {0, 1, 2, 20, 64, 65, 3'500};

/// Both signs of each size, and ones whose product is a limb shorter than the two together.
std::vector<mpz_class> integers() {
  std::vector<mpz_class> all;
  for (const std::size_t n : sizes) {
    all.emplace_back(to_mpz(random_limbs(n)) >> 40);
    all.emplace_back(-to_mpz(ones_limbs(n)));
  }
  return all;
}

/// Results with no room, with room and a sign to forget, and with far too much.
std::vector<mpz_class> old_results() {
  std::vector<mpz_class> all(3);
  all[1] = -to_mpz(ones_limbs(128));
  all[2] = to_mpz(ones_limbs(8'000));
  return all;
}

void require_error(nttmul_status status, const std::string& word,
                   const std::function<void()>& call) {
  const Error error = error_of(call);
  require(error.status() == status && std::string(error.what()).find(word) != std::string::npos,
          "the error is about \"" + word + "\", and not: " + error.what());
}

}  // namespace

BOOST_AUTO_TEST_CASE(integers_of_any_sign_and_size_in_either_order) {
  on_every_backend([] {
    const std::vector<mpz_class> all = integers();
    for (const mpz_class& a : all) {
      for (const mpz_class& b : all) {
        const mpz_class expected = a * b;
        require(fft_mul(a, b) == expected && fft_mul(a, b, {.threads = 2}) == expected,
                "the product is returned");
        for (mpz_class& r : old_results()) {
          fft_mul(r.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
          require(r == expected, "the product replaces any old result");
        }
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(an_integer_result_may_be_either_operand_or_both) {
  on_every_backend([] {
    for (const mpz_class& a : integers()) {
      const mpz_class b = -to_mpz(random_limbs(mpz_size(a.get_mpz_t()) + 1));
      for (mpz_class& r : old_results()) {
        r = a;
        fft_mul(r.get_mpz_t(), r.get_mpz_t(), b.get_mpz_t());
        require(r == a * b, "r = r * b");
        r = a;
        fft_mul(r.get_mpz_t(), b.get_mpz_t(), r.get_mpz_t());
        require(r == a * b, "r = b * r");
        r = a;
        fft_mul(r.get_mpz_t(), r.get_mpz_t(), r.get_mpz_t());
        require(r == a * a, "r = r * r");
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(limb_operands_may_be_empty_have_high_zeros_or_share_their_limbs) {
  on_every_backend([] {
    for (const std::size_t an : sizes) {
      for (const std::size_t bn : sizes) {
        Limbs a = random_limbs(an / 2);
        a.resize(an);
        const Limbs other = random_limbs(bn);
        const std::span<const mp_limb_t> whole(a);
        const std::size_t shared = std::min(an, bn);
        for (const auto b : {std::span(other), whole.first(shared), whole.last(shared)}) {
          Limbs r = ones_limbs(an + b.size());
          fft_mul(r, a, b);
          require(r == gmp_product(a, b), "every limb of the product is written");
        }
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(a_result_may_touch_an_operand_but_not_overlap_it) {
  on_every_backend([] {
    for (const std::size_t n : {std::size_t{1}, std::size_t{30}, std::size_t{3'500}}) {
      const Limbs original = random_limbs(4 * n);
      const Limbs b = random_limbs(n);
      Limbs limbs = original;
      const std::span r = std::span(limbs).subspan(n, 2 * n);
      for (const std::size_t at : {std::size_t{1}, n, 2 * n, 3 * n - 1}) {
        const std::span a = std::span(limbs).subspan(at, n);
        require_error(NTTMUL_ERROR_OVERLAP, "overlaps", [&] { fft_mul(r, a, b); });
        require_error(NTTMUL_ERROR_OVERLAP, "overlaps", [&] { fft_mul(r, b, a, {}); });
        require_error(NTTMUL_ERROR_OVERLAP, "overlaps", [&] { cyclic_mul(r, b, a); });
        require_error(NTTMUL_ERROR_OVERLAP, "overlaps", [&] { Prepared(b, n).mul(r, a); });
      }
      require_error(NTTMUL_ERROR_OVERLAP, "overlaps",
                    [&] { convolve(r.first(2 * n - 1), b, r.first(n), 7); });
      require(limbs == original, "a refused call writes nothing");

      const std::span below = std::span(limbs).first(n);
      const std::span above = std::span(limbs).last(n);
      fft_mul(r, below, above);
      require(std::ranges::equal(r, gmp_product(below, above)), "neighbours are multiplied");
    }
  });
}

BOOST_AUTO_TEST_CASE(a_result_of_the_wrong_size_is_refused_with_the_right_one) {
  on_every_backend([] {
    const Limbs a = random_limbs(30);
    const Limbs b = random_limbs(12);
    for (const std::size_t size : {0, 40, 43}) {
      Limbs r = ones_limbs(size);
      require_error(NTTMUL_ERROR_ARGUMENT, "42", [&] { fft_mul(r, a, b); });
      require_error(NTTMUL_ERROR_ARGUMENT, "42", [&] { Prepared(b, 30).mul(r, a); });
      require_error(NTTMUL_ERROR_ARGUMENT, "41", [&] { convolve(r, a, b, 7); });
      require(r == ones_limbs(size), "a refused call writes nothing");
    }
    require_error(NTTMUL_ERROR_ARGUMENT, "one limb", [&] { cyclic_mul({}, a, b); });
  });
}

BOOST_AUTO_TEST_CASE(a_product_too_large_for_an_mpz_t_is_refused_before_a_limb_is_read) {
  on_every_backend([] {
    mp_limb_t limb = 1;
    const mpz_t half = MPZ_ROINIT_N(&limb, 1 << 30);
    const mpz_t whole = MPZ_ROINIT_N(&limb, INT_MAX);
    mpz_class r = 7;
    require_error(NTTMUL_ERROR_TOO_LARGE, "mpz_t", [&] { fft_mul(r.get_mpz_t(), half, half); });
    require_error(NTTMUL_ERROR_TOO_LARGE, "mpz_t",
                  [&] { Prepared(r, 1).mul(r.get_mpz_t(), whole); });
    require(r == 7, "the result is unchanged");
  });
}

BOOST_AUTO_TEST_CASE(a_prepared_integer_keeps_its_sign_and_multiplies_in_place) {
  on_every_backend([] {
    const std::vector<mpz_class> all = integers();
    for (const mpz_class& b : all) {
      const Prepared prepared(b, sizes.back());
      require(prepared.size() == mpz_size(b.get_mpz_t()), "it has the limbs of b");
      for (mpz_class a : all) {
        const mpz_class expected = a * b;
        require(prepared.mul(a) == expected, "the product is returned");
        prepared.mul(a.get_mpz_t(), a.get_mpz_t());
        require(a == expected, "a = a * b");
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(a_prepared_operand_outlives_its_source_its_copies_and_released_memory) {
  on_every_backend([] {
    const Limbs a = random_limbs(sizes.back());
    const Limbs b = random_limbs(sizes.back());
    std::vector<Prepared> copies(2, Prepared(-to_mpz(b), a.size()));
    const Prepared prepared = std::move(copies[0]);
    require_error(NTTMUL_ERROR_ARGUMENT, "moved", [&] { static_cast<void>(copies[0].mul(1)); });
    copies.clear();
    release_memory();
    Limbs r(a.size() + b.size());
    prepared.mul(r, a);
    require(r == gmp_product(a, b), "the limb form multiplies by |b|");
  });
}

BOOST_AUTO_TEST_CASE(a_convolution_keeps_its_zeros_and_is_empty_if_an_operand_is) {
  on_every_backend([] {
    const Limbs a = {1, 9, 0};
    const Limbs b = {~mp_limb_t{0}, 7};
    require(convolve(a, b, 7) == Limbs{1, 2, 0, 0}, "operands are reduced");
    require(convolve(a, b, 1) == Limbs(4), "everything is zero modulo 1");
    require(convolve(a, b, 0) == Limbs{~mp_limb_t{0}, ~mp_limb_t{1}, 63, 0}, "0 stands for 2^64");
    require(convolve(a, Limbs{}, 7).empty() && convolve(Limbs{}, b, 0).empty(), "it is empty");
  });
}

BOOST_AUTO_TEST_CASE(the_next_cyclic_size_is_a_size_that_cyclic_mul_takes) {
  on_every_backend([] {
    require(next_cyclic_size(0) == 1 && next_cyclic_size(max_limbs) == max_limbs, "at the ends");
    require_error(NTTMUL_ERROR_TOO_LARGE, std::to_string(max_limbs),
                  [] { static_cast<void>(next_cyclic_size(max_limbs + 1)); });
    for (const std::size_t n : sizes) {
      Trial(Call::cyclic, any_limbs(n), any_limbs(n), next_cyclic_size(n)).check();
    }
  });
}

}  // namespace nttmul::test
