// Division, by a plain or a prepared divisor, in C++ and C.
#include <nttmul/division.hpp>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "integer/short_cuts.hpp"

struct nttmul_divisor : nttmul::detail::integer::PreparedDivisor {  // NOLINT(*-identifier-naming)
  using PreparedDivisor::PreparedDivisor;
};

namespace nttmul {

struct Divisor::State : detail::integer::PreparedDivisor {
  using PreparedDivisor::PreparedDivisor;
};

namespace {

using namespace detail;
using integer::PreparedDivisor;
using integer::Rounding;

/// Without a q or an r the other one is the function's only result, and may not be null.
enum class Wanted { either, one };

template <Rounding R, Wanted W>
[[gnu::noinline]] void divide_checked(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                                      const Options* options) {
  if (W == Wanted::one) check_pointer(q != nullptr ? q : r, "the result");
  check_pointer(n, "the dividend");
  check_pointer(d, "the divisor");
  integer::divide(R, q, r, n, d, options);
}

template <Rounding R, Wanted W>
[[gnu::noinline]] void divide_prepared(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const PreparedDivisor* d,
                                       const Options* options) {
  if (W == Wanted::one) check_pointer(q != nullptr ? q : r, "the result");
  check_pointer(n, "the dividend");
  target(d, "the prepared divisor").divide(R, q, r, n, options);
}

template <Rounding R, Wanted W = Wanted::one>
void divide_in_cpp(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d, const Options& options) {
  if (has_callbacks(&options) || !short_cut::try_division<R>(q, r, n, d, false)) {
    divide_checked<R, W>(q, r, n, d, &options);
  }
}

template <Rounding R, Wanted W = Wanted::one>
void divide_in_cpp(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const PreparedDivisor* d,
                   const Options& options) {
  if (d == nullptr) throw Error(NTTMUL_ERROR_ARGUMENT, "the prepared divisor has been moved from");
  if (has_callbacks(&options) || !short_cut::try_division<R>(q, r, n, d->value(), true)) {
    divide_prepared<R, W>(q, r, n, d, &options);
  }
}

template <Rounding R, class D>
Division both_of(const mpz_class& n, D d, const Options& options) {
  Division result;
  divide_in_cpp<R>(result.quotient.get_mpz_t(), result.remainder.get_mpz_t(), n.get_mpz_t(), d,
                   options);
  return result;
}

template <Rounding R, class D>
mpz_class quotient_of(const mpz_class& n, D d, const Options& options) {
  return value_of([&](mpz_ptr q) { divide_in_cpp<R>(q, nullptr, n.get_mpz_t(), d, options); });
}

template <Rounding R, class D>
mpz_class remainder_of(const mpz_class& n, D d, const Options& options) {
  return value_of([&](mpz_ptr r) { divide_in_cpp<R>(nullptr, r, n.get_mpz_t(), d, options); });
}

template <Rounding R, Wanted W>
[[gnu::always_inline]] inline int divide_in_c(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                                              const nttmul_options* options) {
  if (options == nullptr && short_cut::try_division<R>(q, r, n, d, false)) return NTTMUL_OK;
  return status_with<divide_checked<R, W>>(options, q, r, n, d);
}

template <Rounding R, Wanted W>
[[gnu::always_inline]] inline int divide_in_c(mpz_ptr q, mpz_ptr r, mpz_srcptr n,
                                              const PreparedDivisor* d,
                                              const nttmul_options* options) {
  if (options == nullptr && d != nullptr && short_cut::try_division<R>(q, r, n, d->value(), true)) {
    return NTTMUL_OK;
  }
  return status_with<divide_prepared<R, W>>(options, q, r, n, d);
}

void prepare_divisor(nttmul_divisor** divisor, mpz_srcptr d, const Options* options) {
  nttmul_divisor*& handle = target(divisor, "divisor");
  handle = new nttmul_divisor(&target(d, "the divisor"), options);
}

}  // namespace

// The first two define a function of a plain divisor, and the member of that name.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define NTTMUL_ONE_RESULT(name, R, x, quotient, remainder)                                     \
  void name(IntegerResult x, const IntegerOperand& n, const IntegerOperand& d,                 \
            const Options& options) {                                                          \
    divide_in_cpp<R>(quotient, remainder, n.get(), d.get(), options);                          \
  }                                                                                            \
  void Divisor::name(IntegerResult x, const IntegerOperand& n, const Options& options) const { \
    divide_in_cpp<R>(quotient, remainder, n.get(), state_.get(), options);                     \
  }

#define NTTMUL_BOTH_RESULTS(name, R)                                                            \
  void name(IntegerResult q, IntegerResult r, const IntegerOperand& n, const IntegerOperand& d, \
            const Options& options) {                                                           \
    divide_in_cpp<R, Wanted::either>(q.get(), r.get(), n.get(), d.get(), options);              \
  }                                                                                             \
  void Divisor::name(IntegerResult q, IntegerResult r, const IntegerOperand& n,                 \
                     const Options& options) const {                                            \
    divide_in_cpp<R, Wanted::either>(q.get(), r.get(), n.get(), state_.get(), options);         \
  }

#define NTTMUL_RETURNED(Type, name, compute)                             \
  Type Divisor::name(const mpz_class& n, const Options& options) const { \
    return compute(n, state_.get(), options);                            \
  }

#define NTTMUL_ROUNDING(prefix, R)                       \
  NTTMUL_ONE_RESULT(prefix##_q, R, q, q.get(), nullptr)  \
  NTTMUL_ONE_RESULT(prefix##_r, R, r, nullptr, r.get())  \
  NTTMUL_RETURNED(Division, prefix##_qr, both_of<R>)     \
  NTTMUL_RETURNED(mpz_class, prefix##_q, quotient_of<R>) \
  NTTMUL_RETURNED(mpz_class, prefix##_r, remainder_of<R>)
// NOLINTEND(bugprone-macro-parentheses)

NTTMUL_ROUNDING(tdiv, Rounding::to_zero)
NTTMUL_ROUNDING(fdiv, Rounding::down)
NTTMUL_ROUNDING(cdiv, Rounding::up)
NTTMUL_BOTH_RESULTS(fdiv_qr, Rounding::down)
NTTMUL_BOTH_RESULTS(cdiv_qr, Rounding::up)
NTTMUL_ONE_RESULT(mod, Rounding::remainder_positive, r, nullptr, r.get())
NTTMUL_ONE_RESULT(divexact, Rounding::exact, q, q.get(), nullptr)
NTTMUL_RETURNED(mpz_class, mod, remainder_of<Rounding::remainder_positive>)
NTTMUL_RETURNED(mpz_class, divexact, quotient_of<Rounding::exact>)

Division tdiv_qr(const mpz_class& n, const mpz_class& d, const Options& options) {
  return both_of<Rounding::to_zero>(n, d.get_mpz_t(), options);
}

mpz_class tdiv_q(const mpz_class& n, const mpz_class& d, const Options& options) {
  return quotient_of<Rounding::to_zero>(n, d.get_mpz_t(), options);
}

mpz_class tdiv_r(const mpz_class& n, const mpz_class& d, const Options& options) {
  return remainder_of<Rounding::to_zero>(n, d.get_mpz_t(), options);
}

void tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d, const Options& options) {
  divide_in_cpp<Rounding::to_zero, Wanted::either>(q, r, n, d, options);
}

Divisor::Divisor(mpz_srcptr d, const Options& options)
    : state_(std::make_shared<State>(&target(d, "the divisor"), &options)) {}

Divisor::Divisor(const mpz_class& d, const Options& options) : Divisor(d.get_mpz_t(), options) {}

void Divisor::tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const Options& options) const {
  divide_in_cpp<Rounding::to_zero, Wanted::either>(q, r, n, state_.get(), options);
}

}  // namespace nttmul

using nttmul::divide_in_c;
using nttmul::Rounding;
using nttmul::Wanted;

int nttmul_mpz_tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                       const nttmul_options* options) {
  return divide_in_c<Rounding::to_zero, Wanted::either>(q, r, n, d, options);
}

int nttmul_mpz_fdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                       const nttmul_options* options) {
  return divide_in_c<Rounding::down, Wanted::either>(q, r, n, d, options);
}

int nttmul_mpz_cdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                       const nttmul_options* options) {
  return divide_in_c<Rounding::up, Wanted::either>(q, r, n, d, options);
}

int nttmul_mpz_mod(mpz_ptr r, mpz_srcptr n, mpz_srcptr d, const nttmul_options* options) {
  return divide_in_c<Rounding::remainder_positive, Wanted::one>(nullptr, r, n, d, options);
}

int nttmul_mpz_divexact(mpz_ptr q, mpz_srcptr n, mpz_srcptr d, const nttmul_options* options) {
  return divide_in_c<Rounding::exact, Wanted::one>(q, nullptr, n, d, options);
}

int nttmul_mpz_prepare_divisor(nttmul_divisor** divisor, mpz_srcptr d,
                               const nttmul_options* options) {
  return nttmul::status_with<nttmul::prepare_divisor>(options, divisor, d);
}

int nttmul_mpz_tdiv_qr_prepared(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const nttmul_divisor* d,
                                const nttmul_options* options) {
  return divide_in_c<Rounding::to_zero, Wanted::either>(q, r, n, d, options);
}

int nttmul_mpz_fdiv_qr_prepared(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const nttmul_divisor* d,
                                const nttmul_options* options) {
  return divide_in_c<Rounding::down, Wanted::either>(q, r, n, d, options);
}

int nttmul_mpz_cdiv_qr_prepared(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const nttmul_divisor* d,
                                const nttmul_options* options) {
  return divide_in_c<Rounding::up, Wanted::either>(q, r, n, d, options);
}

int nttmul_mpz_mod_prepared(mpz_ptr r, mpz_srcptr n, const nttmul_divisor* d,
                            const nttmul_options* options) {
  return divide_in_c<Rounding::remainder_positive, Wanted::one>(nullptr, r, n, d, options);
}

int nttmul_mpz_divexact_prepared(mpz_ptr q, mpz_srcptr n, const nttmul_divisor* d,
                                 const nttmul_options* options) {
  return divide_in_c<Rounding::exact, Wanted::one>(q, nullptr, n, d, options);
}

void nttmul_divisor_free(nttmul_divisor* divisor) { delete divisor; }
