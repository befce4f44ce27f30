// The C interface: its results, its statuses, and options from callers of other releases.
#include <nttmul/nttmul.h>

#include <array>
#include <boost/test/unit_test.hpp>
#include <cstdlib>
#include <limits>
#include <set>
#include <string>
#include <thread>

#include "process/scenario.hpp"

namespace nttmul::test {
namespace {

bool mentions(const std::string& text, const std::string& word) {
  return text.find(word) != std::string::npos;
}

void require_status(int status, int expected, const std::string& word) {
  require(status == expected && mentions(nttmul_last_error(), word),
          "the error is about \"" + word + "\", and not " + std::to_string(status) + ": " +
              nttmul_last_error());
}

void require_ok(int status) { require(status == NTTMUL_OK, nttmul_last_error()); }

void check_products(mp_size_t an, mp_size_t bn) {
  const Limbs a = random_limbs(an);
  const Limbs b = random_limbs(bn);
  const auto require_limbs = [](const Limbs& expected, const std::function<int(mp_ptr)>& call) {
    Limbs r = ones_limbs(expected.size());
    require_ok(call(r.data()));
    require(r == expected, "GMP agrees on the limbs");
  };
  nttmul_prepared* prepared = nullptr;
  require_ok(nttmul_mpn_prepare(&prepared, b.data(), bn, an, nullptr));
  require_limbs(gmp_product(a, b),
                [&](mp_ptr r) { return nttmul_mpn_mul(r, a.data(), an, b.data(), bn); });
  require_limbs(gmp_product(a, b), [&](mp_ptr r) {
    return nttmul_mpn_mul_prepared(r, a.data(), an, prepared, nullptr);
  });
  nttmul_prepared_free(prepared);

  mp_size_t n = 0;
  require_ok(nttmul_next_cyclic_size(&n, an));
  require_limbs(gmp_cyclic_product(n, a, b), [&](mp_ptr r) {
    return nttmul_mpn_cyclic_mul(r, n, a.data(), an, b.data(), bn, nullptr);
  });
  require_limbs(Trial(Call::convolution, a, b, 1'000'003).expected(), [&](mp_ptr r) {
    return nttmul_convolve(r, a.data(), an, b.data(), bn, 1'000'003, nullptr);
  });

  const mpz_class x = to_mpz(a);
  const mpz_class y = -to_mpz(b);
  mpz_class r = x;
  require_ok(nttmul_mpz_mul(r.get_mpz_t(), r.get_mpz_t(), y.get_mpz_t()));
  require(r == x * y, "GMP agrees on the integer");
  require_ok(nttmul_mpz_prepare(&prepared, y.get_mpz_t(), an, nullptr));
  require_ok(nttmul_mpz_mul_prepared(r.get_mpz_t(), r.get_mpz_t(), prepared, nullptr));
  require(r == x * y * y, "GMP agrees on the prepared integer");
  nttmul_prepared_free(prepared);
}

void in_environment(const char* name, const char* value, const std::function<void()>& body) {
  const std::string failure = failure_in_child([&] {
    setenv(name, value, 1);
    body();
  });
  BOOST_CHECK_MESSAGE(failure.empty(), name << '=' << value << ": " << failure);
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_c_product_agrees_with_gmp) {
  on_every_backend([] {
    for (const mp_size_t an : {0, 1, 40, 3'500}) {
      for (const mp_size_t bn : {0, 1, 40, 3'300}) check_products(an, bn);
    }
  });
}

BOOST_AUTO_TEST_CASE(bad_arguments_are_statuses_and_change_nothing) {
  on_every_backend([] {
    check_products(2, 2);  // opens the short cut for small products
    std::array<mp_limb_t, 4> limbs = {1, 2, 3, 4};
    mp_limb_t* const r = limbs.data();
    const mp_limb_t a[] = {5, 6};
    mpz_class x = 7;
    nttmul_prepared* prepared = nullptr;
    const auto require_refused = [](int status, const char* word) {
      require_status(status, NTTMUL_ERROR_ARGUMENT, word);
    };
    require_refused(nttmul_mpn_mul(nullptr, a, 2, a, 2), "the result is a null");
    require_refused(nttmul_mpn_mul(r, nullptr, 2, a, 2), "first operand is a null");
    require_refused(nttmul_mpn_mul(r, a, 2, nullptr, 2), "second operand is a null");
    require_refused(nttmul_mpn_mul(r, a, -1, a, 2), "-1 is negative");
    require_refused(nttmul_mpn_mul(r, a, 2, a, -2), "-2 is negative");
    require_refused(nttmul_mpz_mul(nullptr, x.get_mpz_t(), x.get_mpz_t()), "the result is a null");
    require_refused(nttmul_mpz_mul(x.get_mpz_t(), nullptr, x.get_mpz_t()), "first operand");
    require_refused(nttmul_mpz_mul(x.get_mpz_t(), x.get_mpz_t(), nullptr), "second operand");
    require_refused(nttmul_mpn_cyclic_mul(r, 0, a, 2, a, 2, nullptr), "one limb");
    require_refused(nttmul_mpn_cyclic_mul(r, -3, a, 2, a, 2, nullptr), "-3 is negative");
    require_refused(nttmul_next_cyclic_size(nullptr, 1), "size is a null");
    require_refused(nttmul_mpn_prepare(nullptr, a, 2, 2, nullptr), "prepared is a null");
    require_refused(nttmul_mpn_prepare(&prepared, a, 2, -4, nullptr), "-4 is negative");
    require_refused(nttmul_mpz_prepare(&prepared, nullptr, 2, nullptr), "operand is a null");
    require_refused(nttmul_mpn_mul_prepared(r, a, 2, nullptr, nullptr), "prepared operand");
    require_refused(nttmul_convolve(r, nullptr, 2, a, 2, 7, nullptr), "first operand is a null");
    require_refused(nttmul_scratch_bytes(nullptr, 1, 1, nullptr), "bytes is a null");
    require_refused(nttmul_threads(nullptr), "threads is a null");
    require_refused(nttmul_backend(nullptr), "name is a null");
    require_status(nttmul_mpn_mul(r, a, 2, r + 2, 1), NTTMUL_ERROR_OVERLAP, "overlaps");
    nttmul_prepared_free(nullptr);
    require(limbs == std::array<mp_limb_t, 4>{1, 2, 3, 4} && x == 7 && prepared == nullptr,
            "no result has changed");
  });
}

BOOST_AUTO_TEST_CASE(sizes_past_the_limit_are_refused_before_a_limb_is_read) {
  on_every_backend([] {
    constexpr auto limit = static_cast<mp_size_t>(NTTMUL_MAX_LIMBS);
    constexpr mp_size_t huge = std::numeric_limits<mp_size_t>::max();
    const auto require_too_large = [](int status) {
      require_status(status, NTTMUL_ERROR_TOO_LARGE, std::to_string(NTTMUL_MAX_LIMBS));
    };
    mp_limb_t r = 7;
    const mp_limb_t a = 1;
    std::size_t bytes = 0;
    nttmul_prepared* prepared = nullptr;
    for (const auto& [an, bn] : {std::array<mp_size_t, 2>{limit, 1}, {1, limit}, {huge, huge}}) {
      require_too_large(nttmul_mpn_mul(&r, &a, an, &a, bn));
      require_too_large(nttmul_mpn_cyclic_mul(&r, 1, &a, an, &a, bn, nullptr));
      require_too_large(nttmul_mpn_prepare(&prepared, &a, an, bn, nullptr));
      require_too_large(nttmul_convolve(&r, &a, an, &a, bn, 7, nullptr));
      require_too_large(nttmul_scratch_bytes(&bytes, an, bn, nullptr));
    }
    require_too_large(nttmul_convolve(&r, &a, SIZE_MAX, &a, 2, 7, nullptr));
    require_ok(nttmul_scratch_bytes(&bytes, limit / 2, limit / 2, nullptr));
    require(r == 7 && bytes > 0, "the result is unchanged, and the limit itself has a plan");
  });
}

BOOST_AUTO_TEST_CASE(c_options_carry_a_limit_and_callbacks_with_their_context) {
  on_every_backend([] {
    const mpz_class a = to_mpz(random_limbs(20'000));
    mpz_class r = 7;
    double done = 0;
    nttmul_options options = NTTMUL_OPTIONS_INIT;
    const auto square = [&] {
      return nttmul_mpz_mul_with(r.get_mpz_t(), a.get_mpz_t(), a.get_mpz_t(), &options);
    };
    options.memory_limit = 1;
    require_status(square(), NTTMUL_ERROR_MEMORY_LIMIT, "at least");
    options.memory_limit = 0;
    options.context = &done;
    options.progress = [](double fraction, void* to) { *static_cast<double*>(to) = fraction; };
    options.cancelled = [](void* from) { return *static_cast<double*>(from) > 0 ? -1 : 0; };
    require_status(square(), NTTMUL_ERROR_CANCELLED, "cancelled");
    require(r == 7 && done < 1, "it stopped on the way");
    options.cancelled = nullptr;
    require_ok(square());
    require(r == a * a && done == 1, "it ran to the end");
  });
}

BOOST_AUTO_TEST_CASE(a_longer_options_struct_is_taken_while_its_new_fields_are_zero) {
  on_every_backend([] {
    struct {
      nttmul_options known = NTTMUL_OPTIONS_INIT;
      std::size_t added = 0;
    } later;
    std::size_t bytes = 0;
    const auto call = [&] { return nttmul_scratch_bytes(&bytes, 20'000, 20'000, &later.known); };
    later.known.struct_size = sizeof later;
    require_ok(call());
    later.known.memory_limit = 1;
    require_status(call(), NTTMUL_ERROR_MEMORY_LIMIT, "at least");
    later.added = 1;
    require_status(call(), NTTMUL_ERROR_ARGUMENT, "does not have");
    later.known.struct_size = 0;
    require_status(call(), NTTMUL_ERROR_ARGUMENT, "NTTMUL_OPTIONS_INIT");
  });
}

BOOST_AUTO_TEST_CASE(each_status_has_its_own_words_and_each_thread_its_own_last_error) {
  on_every_backend([] {
    std::set<std::string> texts;
    for (int status = -1; status <= NTTMUL_ERROR_INTERNAL; ++status) {
      require(texts.insert(nttmul_strerror(status)).second, "no two statuses read alike");
    }
    require_status(nttmul_threads(nullptr), NTTMUL_ERROR_ARGUMENT, "threads");
    std::thread([] {
      require_status(nttmul_backend(nullptr), NTTMUL_ERROR_ARGUMENT, "name");
    }).join();
    require(mentions(nttmul_last_error(), "threads"), "another thread's error is not this one's");
  });
}

BOOST_AUTO_TEST_CASE(the_process_wide_settings_are_those_of_the_cpp_interface) {
  on_every_backend([] {
    const char* name = nullptr;
    unsigned count = 0;
    nttmul_set_threads(5);
    require_ok(nttmul_backend(&name));
    require_ok(nttmul_threads(&count));
    require(name == backend() && count == 5 && threads() == 5 && nttmul_version() == version(),
            "both interfaces say the same");
  });
}

BOOST_AUTO_TEST_CASE(an_empty_variable_is_unset_and_an_unusable_one_is_a_status) {
  in_environment("NTTMUL_THREADS", "", [] { require(threads() == 1, "there is one thread"); });
  in_environment("NTTMUL_THREADS", "0", [] {
    unsigned count = 0;
    require_status(nttmul_threads(&count), NTTMUL_ERROR_ENVIRONMENT, "NTTMUL_THREADS=0");
  });
  in_environment("NTTMUL_BACKEND", "",
                 [] { require(backend() == machine_backends().front(), "the fastest is used"); });
  in_environment("NTTMUL_BACKEND", "abacus", [] {
    const mp_limb_t a = 3;
    std::array<mp_limb_t, 2> r{};
    const int status = nttmul_mpn_mul(r.data(), &a, 1, &a, 1);
    require_status(status, NTTMUL_ERROR_ENVIRONMENT, "abacus");
    require(mentions(nttmul_strerror(status), "portable"), "the usable back ends are listed");
  });
}

}  // namespace nttmul::test
