// The functions of GMP that the embedded library calls. Defined here and not exported, they spare
// the accelerator a load-time need for GMP. The link fails if one is missing.
//
// The linker's --wrap sends its calls of a replaced function here too, and so to GMP's own code.
#include "gmp/forwarders.hpp"

// gmp.h holds the code of these, for the calls that the compiler does not inline.
#define __GMP_FORCE_mpn_add
#define __GMP_FORCE_mpn_add_1
#define __GMP_FORCE_mpn_cmp
#define __GMP_FORCE_mpn_neg
#define __GMP_FORCE_mpn_sub
#define __GMP_FORCE_mpn_sub_1
#define __GMP_FORCE_mpz_size
#include <gmp.h>

#include <algorithm>
#include <tuple>

#include "gmp/original.hpp"

// Each function, and how many arguments it has.
// clang-format off
#define NTTMUL_PLAIN(X) \
  X(mpn_add_n, 4) X(mpn_addmul_1, 4) X(mpn_com, 3) X(mpn_divrem_1, 5) \
  X(mpn_lshift, 4) X(mpn_mod_1, 3) X(mpn_mul_1, 4) X(mpn_rshift, 4) \
  X(mpn_sizeinbase, 3) X(mpn_sub_n, 4) X(mpn_submul_1, 4) \
  X(mpz_add, 3) X(mpz_clear, 1) X(mpz_init, 1) X(mpz_invert, 3) \
  X(mpz_sizeinbase, 2)
#define NTTMUL_REPLACED(X) \
  X(mpn_mul, 5) X(mpn_mul_n, 4) X(mpn_sqr, 3) X(mpn_sqrtrem, 4) \
  X(mpn_tdiv_qr, 7) X(mpz_cdiv_q, 3) X(mpz_cdiv_qr, 4) X(mpz_cdiv_r, 3) \
  X(mpz_divexact, 3) X(mpz_fac_ui, 2) X(mpz_fdiv_q, 3) X(mpz_fdiv_qr, 4) \
  X(mpz_fdiv_r, 3) X(mpz_fib_ui, 2) X(mpz_get_str, 3) X(mpz_mod, 3) \
  X(mpz_pow_ui, 3) X(mpz_powm, 4) X(mpz_sqrt, 2) X(mpz_sqrtrem, 3) \
  X(mpz_tdiv_q, 3) X(mpz_tdiv_qr, 4) X(mpz_tdiv_r, 3)
// clang-format on

namespace {

template <class Function>
struct Signature;

template <class R, class... Arguments, bool Noexcept>
struct Signature<R(Arguments...) noexcept(Noexcept)> {
  using Result = R;
  template <int I>
  using Argument = std::tuple_element_t<I, std::tuple<Arguments...>>;
  static constexpr bool is_noexcept = Noexcept;
};

}  // namespace

#define NTTMUL_PARAMETER(f, i) Signature<decltype(f)>::Argument<i> x##i
#define NTTMUL_ARGUMENT(f, i) x##i
#define NTTMUL_EACH_1(X, f) X(f, 0)
#define NTTMUL_EACH_2(X, f) NTTMUL_EACH_1(X, f), X(f, 1)
#define NTTMUL_EACH_3(X, f) NTTMUL_EACH_2(X, f), X(f, 2)
#define NTTMUL_EACH_4(X, f) NTTMUL_EACH_3(X, f), X(f, 3)
#define NTTMUL_EACH_5(X, f) NTTMUL_EACH_4(X, f), X(f, 4)
#define NTTMUL_EACH_6(X, f) NTTMUL_EACH_5(X, f), X(f, 5)
#define NTTMUL_EACH_7(X, f) NTTMUL_EACH_6(X, f), X(f, 6)

#define NTTMUL_DEFINE(name, f, n)                                                                \
  extern "C" Signature<decltype(f)>::Result name(NTTMUL_EACH_##n(NTTMUL_PARAMETER, f)) noexcept( \
      Signature<decltype(f)>::is_noexcept) {                                                     \
    return NTTMUL_ORIGINAL(f)::call(NTTMUL_EACH_##n(NTTMUL_ARGUMENT, f));                        \
  }
#define NTTMUL_WRAP_NAME(f) __wrap_##f
#define NTTMUL_FORWARD(f, n) NTTMUL_DEFINE(f, f, n)
#define NTTMUL_WRAP(f, n) NTTMUL_DEFINE(NTTMUL_WRAP_NAME(f), f, n)

NTTMUL_PLAIN(NTTMUL_FORWARD)
NTTMUL_REPLACED(NTTMUL_WRAP)

// The library knows GMP's default allocator by its address, which here is that of this function.
extern "C" void* __gmp_default_allocate(std::size_t bytes) {
  return NTTMUL_ORIGINAL(__gmp_default_allocate)::call(bytes);
}

extern "C" void mp_get_memory_functions(void* (**allocate)(std::size_t),
                                        void* (**reallocate)(void*, std::size_t, std::size_t),
                                        void (**free)(void*, std::size_t)) noexcept {
  NTTMUL_ORIGINAL(mp_get_memory_functions)::call(allocate, reallocate, free);
  if (allocate != nullptr && *allocate == NTTMUL_ORIGINAL(__gmp_default_allocate)::address()) {
    *allocate = __gmp_default_allocate;
  }
}

bool nttmul::detail::has_forwarded_functions(const LoadedObject& gmp) {
#define NTTMUL_NAME(f, n) NTTMUL_QUOTE(f),
  constexpr std::array names{NTTMUL_PLAIN(NTTMUL_NAME)
                                 NTTMUL_REPLACED(NTTMUL_NAME) "__gmp_default_allocate",
                             "__gmp_get_memory_functions"};
  return std::ranges::all_of(names, [&](const char* name) { return gmp.symbol(name) != nullptr; });
}
