// Each replaced function against GMP's contract. This program is linked with the accelerator, so
// the expected values come from mpn_addmul_1, which is not replaced.
#include <dlfcn.h>
#include <gmp.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <string>
#include <thread>
#include <vector>

#include "gmp/programs.hpp"
#include "support/limbs.hpp"

extern "C" {
void __gmpn_mulmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
void __gmpn_sqrmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
mp_size_t __gmpn_mulmod_bnm1_next_size(mp_size_t);
}

using namespace nttmul::test;

namespace {

template <class Function>
Function* in_gmp(const char* name) {
  void* const address = dlsym(dlopen("libgmp.so.10", RTLD_LAZY), name);
  BOOST_REQUIRE_MESSAGE(address != nullptr, name);
  return reinterpret_cast<Function*>(address);
}

Limbs schoolbook(const Limbs& a, const Limbs& b) {
  Limbs r(a.size() + b.size());
  for (std::size_t i = 0; i < b.size(); ++i) {
    r[a.size() + i] = mpn_addmul_1(&r[i], a.data(), a.size(), b[i]);
  }
  return r;
}

/// With an end-around carry only 0 folds to 0, which is GMP's representation.
Limbs wrapped(std::size_t n, const Limbs& a, const Limbs& b) {
  Limbs r = schoolbook(a, b);
  if (r.size() > n) {
    mpn_add_1(r.data(), r.data(), n, mpn_add(r.data(), r.data(), n, &r[n], r.size() - n));
    r.resize(n);
  }
  return r;
}

/// The `size` dirty limbs that `write` is given, after it. It may touch no others.
template <typename Write>
Limbs written(std::size_t size, Write write) {
  constexpr std::size_t margin = 16;
  constexpr mp_limb_t dirt = 0xa5a5a5a5a5a5a5a5;
  Limbs all(size + 2 * margin, dirt);
  write(&all[margin]);
  BOOST_TEST(std::count(all.begin(), all.begin() + margin, dirt) == margin);
  BOOST_TEST(std::count(all.end() - margin, all.end(), dirt) == margin);
  return {all.begin() + margin, all.end() - margin};
}

/// With exactly the scratch that GMP's callers give.
void check_wrapped(std::size_t n, const Limbs& a, const Limbs& b) {
  const std::size_t an = a.size();
  const std::size_t bn = b.size();
  const Limbs product = written(std::min(n, an + bn), [&](mp_ptr r) {
    written(n + 4 + (an > n / 2 ? (bn > n / 2 ? n : n / 2) : 0),
            [&](mp_ptr scratch) { __gmpn_mulmod_bnm1(r, n, a.data(), an, b.data(), bn, scratch); });
  });
  BOOST_TEST((product == wrapped(n, a, b)), an << " x " << bn << " mod " << n);
  const Limbs square = written(std::min(n, 2 * an), [&](mp_ptr r) {
    written(n + 3 + (an > n / 2 ? an : 0),
            [&](mp_ptr scratch) { __gmpn_sqrmod_bnm1(r, n, a.data(), an, scratch); });
  });
  BOOST_TEST((square == wrapped(n, a, a)), an << " squared mod " << n);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(contracts)

BOOST_AUTO_TEST_CASE(this_program_calls_the_accelerator) {
  Dl_info info{};
  BOOST_REQUIRE(dladdr(dlsym(RTLD_DEFAULT, "__gmpn_mul"), &info) != 0);
  check_contains(info.dli_fname, "libnttmul-gmp.so");
}

BOOST_AUTO_TEST_CASE(products_fill_exactly_their_limbs_and_return_the_top_one) {
  for (std::size_t round = 1; round <= scaled(300, 60); ++round) {
    const std::size_t bn = round <= 40 ? round : log_uniform(1, 6000);
    const std::size_t an = log_uniform(bn, 8000);
    Limbs a = any_limbs(an);
    const Limbs b = any_limbs(bn);
    a.back() *= round % 2;
    const Limbs head(a.begin(), a.begin() + bn);
    BOOST_TEST_INFO_SCOPE(an << " x " << bn);
    mp_limb_t top = 0;
    const Limbs product =
        written(an + bn, [&](mp_ptr r) { top = mpn_mul(r, a.data(), an, b.data(), bn); });
    BOOST_TEST((product == schoolbook(a, b)));
    BOOST_TEST(top == product.back());
    BOOST_TEST((written(an + bn, [&](mp_ptr r) { mpn_mul(r, a.data(), an, a.data(), bn); }) ==
                schoolbook(a, head)));
    BOOST_TEST((written(2 * bn, [&](mp_ptr r) { mpn_mul_n(r, a.data(), b.data(), bn); }) ==
                schoolbook(head, b)));
    BOOST_TEST((written(2 * bn, [&](mp_ptr r) { mpn_sqr(r, b.data(), bn); }) == schoolbook(b, b)));
  }
}

BOOST_AUTO_TEST_CASE(wrapped_products_write_no_more_than_the_product_has) {
  for (std::size_t round = 0; round < scaled(200, 30); ++round) {
    const std::size_t wanted = log_uniform(round % 4 == 0 ? 2 : 400, 9000);
    const std::size_t n = round % 3 == 0 ? wanted : __gmpn_mulmod_bnm1_next_size(wanted);
    const std::size_t an = uniform(n / 2, n);
    const std::size_t edge = std::clamp<std::size_t>(n - an + uniform(0, 2), 2, an + 1) - 1;
    check_wrapped(n, any_limbs(an), any_limbs(round % 2 == 0 ? uniform(1, an) : edge));
  }
}

BOOST_AUTO_TEST_CASE(a_wrapped_product_is_zero_only_if_an_operand_is) {
  for (const mp_size_t wanted : {100, 1000, 5000}) {
    const std::size_t n = __gmpn_mulmod_bnm1_next_size(wanted);
    Limbs conjugate(n / 2 + 1);  // B^(n/2) + 1
    conjugate.front() = conjugate.back() = 1;
    check_wrapped(n, conjugate, ones_limbs(n / 2));
    check_wrapped(n, ones_limbs(n), random_limbs(n));
    check_wrapped(n, ones_limbs(n), Limbs(n));
    check_wrapped(n, Limbs(n), random_limbs(n - 1));
  }
}

// GMP-ECM steps through the sizes until one is a multiple of its coefficients' limbs.
BOOST_AUTO_TEST_CASE(a_program_finds_the_wrapped_sizes_of_plain_gmp) {
  const auto plain = in_gmp<mp_size_t(mp_size_t)>("__gmpn_mulmod_bnm1_next_size");
  const auto usable_size = [](auto next_size, mp_size_t least, mp_size_t s) {
    mp_size_t size = next_size(least);
    while (size % s != 0 && size < 100 * least) size = next_size(size + 1);
    return size;
  };
  for (const mp_size_t coefficients : {1000, 16384, 16385}) {
    for (mp_size_t s = 3; s <= 300; ++s) {
      BOOST_TEST(usable_size(__gmpn_mulmod_bnm1_next_size, coefficients * s, s) ==
                 usable_size(plain, coefficients * s, s));
    }
  }
}

BOOST_AUTO_TEST_CASE(gmps_own_wrapped_sizes_never_fall_and_stay_below_one_and_a_half,
                     *interposable()) {
  // For a divisor of n - 1 limbs, this asks for the wrapped size of n, and adds up 2.5 of it and 4.
  const auto scratch =
      in_gmp<mp_size_t(mp_size_t, mp_size_t, mp_size_t)>("__gmpn_preinv_mu_div_qr_itch");
  mp_size_t previous = 0;
  bool differs = false;
  for (mp_size_t n = 100; n < 1 << 30; n += 1 + n / 10000) {
    const mp_size_t size = (2 * (scratch(2 * n, n - 1, 1) - 4) + 4) / 5;
    if (size < n || size < previous || 2 * size >= 3 * n) {
      BOOST_FAIL(n << " gives " << size << " after " << previous);
    }
    differs = differs || size != __gmpn_mulmod_bnm1_next_size(n);
    previous = size;
  }
  BOOST_TEST(differs == is_checked_release());
}

BOOST_AUTO_TEST_CASE(threads_multiply_at_once) {
  const Limbs a = random_limbs(5000);
  const Limbs b = random_limbs(5000);
  std::vector<Limbs> products(8, Limbs(10000));
  {
    std::vector<std::jthread> threads;
    threads.reserve(products.size());
    for (Limbs& r : products) {
      threads.emplace_back([&] { mpn_mul_n(r.data(), a.data(), b.data(), 5000); });
    }
  }
  BOOST_TEST(std::ranges::count(products, schoolbook(a, b)) == 8);
}

BOOST_AUTO_TEST_SUITE_END()
