// Division, by a plain or a prepared divisor, in C++ and C.
#include "arithmetic/division.hpp"

#include <nttmul/arithmetic.hpp>
#include <vector>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "arithmetic/crossover.hpp"
#include "multiply/mpz_result.hpp"

namespace nttmul {
namespace {

using namespace detail;

/// Either of q and r may be null.
__attribute__((always_inline)) inline void divide_by_gmp(mpz_ptr q, mpz_ptr r, mpz_srcptr n,
                                                         mpz_srcptr d) {
  if (r == nullptr) return mpz_tdiv_q(q, n, d);
  if (q == nullptr) return mpz_tdiv_r(r, n, d);
  mpz_tdiv_qr(q, r, n, d);
}

inline bool beats_gmp(std::size_t qn, std::size_t dn, bool wants_remainder, bool prepared,
                      const Crossovers& from) {
  return (prepared && 2 * qn >= dn) || division_beats_gmp(qn, dn, wants_remainder, from);
}

/// The short cut to GMP, for plainly valid operands that it needs no heap for, if the results have
/// room. Otherwise false, with nothing done.
__attribute__((always_inline)) inline bool try_small(mpz_ptr q, mpz_ptr r, mpz_srcptr n,
                                                     mpz_srcptr d, bool prepared) {
  if (n == nullptr || d == nullptr || q == r) return false;
  const std::size_t nn = mpz_size(n);
  const std::size_t dn = mpz_size(d);
  const std::size_t qn = nn - dn + 1;
  if (dn - 1 >= nn || gmp_division_limbs(nn, dn) != 0) return false;
  if (dn > always_gmp_limbs) {
    const Crossovers& crossovers = known_crossovers();
    if (beats_gmp(qn, dn, r != nullptr, prepared && dn >= crossovers.prepared_division, crossovers))
      return false;
  }
  if ((q != nullptr && !has_room(q, qn)) || (r != nullptr && !has_room(r, dn))) return false;
  if (q == nullptr || r == nullptr || q == n || q == d || r == d) {
    divide_by_gmp(q, r, n, d);
    return true;
  }
  const bool negative = n->_mp_size < 0;
  mpn_tdiv_qr(q->_mp_d, r->_mp_d, 0, n->_mp_d, static_cast<mp_size_t>(nn), d->_mp_d,
              static_cast<mp_size_t>(dn));
  set_size(q, qn, negative != (d->_mp_size < 0));
  set_size(r, dn, negative);
  return true;
}

void check_divisor(mpz_srcptr d) {
  check_pointer(d, "the divisor");
  if (mpz_sgn(d) == 0) throw Error(NTTMUL_ERROR_DOMAIN, "division by zero");
}

/// `reducer` is that of d, or null.
void divide_integers(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d, const Reducer* reducer,
                     const Options* options) {
  check_pointer(n, "the dividend");
  check_divisor(d);
  if (q == r && q != nullptr) {
    throw Error(NTTMUL_ERROR_OVERLAP, "the quotient and the remainder are the same integer");
  }
  Context context{active_backend(), options};
  const Crossovers& crossovers = context.backend.crossovers;
  const std::size_t nn = mpz_size(n);
  const std::size_t dn = mpz_size(d);
  if (nn < dn || q == r) {
    with_context(options, [&](const Context& /*context*/) {
      if (r != nullptr) reserve(r, nn);
    });
    if (r != nullptr) mpz_set(r, n);
    if (q != nullptr) q->_mp_size = 0;
    return;
  }

  const std::size_t qn = nn - dn + 1;
  if (reducer != nullptr && Reducer::inverse_limbs(dn, crossovers) == 0) reducer = nullptr;
  if (!beats_gmp(qn, dn, r != nullptr, reducer != nullptr, crossovers) &&
      gmp_may_serve(context, gmp_division_limbs(nn, dn))) {
    if (q != nullptr) reserve(q, qn);
    if (r != nullptr) reserve(r, dn);
    return call_gmp(gmp_division_limbs(nn, dn), [&] { divide_by_gmp(q, r, n, d); });
  }

  mpz_class unwanted;
  const auto result_in = [&](mpz_ptr x, std::size_t limbs) -> MpzResult {
    if (x == nullptr) return {unwanted.get_mpz_t(), 0, false};
    return {x, limbs, is_in_use(x, options, {limbs_of(n), limbs_of(d)})};
  };
  MpzResult quotient = result_in(q, qn);
  MpzResult remainder = result_in(r, dn);
  // A quotient of several blocks is written between products, any of which may fail.
  const bool staged = quotient.is_in_place() && (reducer == nullptr || qn > dn + 1);
  const Needs needs =
      reducer != nullptr ? Reducer::needs(nn, dn, crossovers) : division_needs(nn, dn, crossovers);
  Computation computation(context, Needs{staged ? qn : 0}.around(needs));
  Computation::Frame frame(computation);
  const Limbs blocks = staged ? frame.take(qn) : quotient.limbs();
  if (reducer != nullptr) {
    reducer->divide(blocks, remainder.limbs(), limbs_of(n), computation);
  } else {
    divide(blocks, remainder.limbs(), limbs_of(n), limbs_of(d), computation);
  }
  assign(quotient.limbs(), blocks);
  computation.finish();
  const bool negative = mpz_sgn(n) < 0;
  quotient.commit(negative != (mpz_sgn(d) < 0));
  remainder.commit(negative);
}

}  // namespace

namespace detail {

class PreparedDivisor {
 public:
  PreparedDivisor(mpz_srcptr d, const Options* options) {
    check_divisor(d);
    const Context context{active_backend(), options};
    const std::size_t dn = mpz_size(d);
    const std::size_t limbs = dn + Reducer::inverse_limbs(dn, context.backend.crossovers);
    Computation computation(context, Reducer::preparation_needs(dn, context.backend.crossovers),
                            limbs * sizeof(Word));
    limbs_.resize(limbs);
    std::ranges::copy(limbs_of(d), limbs_.begin());
    mpz_roinit_n(d_, limbs_.data(), d->_mp_size);
    reducer_.emplace(limbs_of(d_), Limbs(limbs_).subspan(dn), Keep::apart, computation);
    computation.finish();
  }

  [[nodiscard]] mpz_srcptr value() const { return d_; }

  void divide(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const Options* options) const {
    divide_integers(q, r, n, d_, &*reducer_, options);
  }

 private:
  std::vector<Word> limbs_;  // d, and then its reciprocal
  mpz_t d_{};
  std::optional<Reducer> reducer_;
};

}  // namespace detail

void tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d, const Options& options) {
  if (has_callbacks(&options) || !try_small(q, r, n, d, false)) {
    divide_integers(q, r, n, d, nullptr, &options);
  }
}

Division tdiv_qr(const mpz_class& n, const mpz_class& d, const Options& options) {
  Division result;
  tdiv_qr(result.quotient.get_mpz_t(), result.remainder.get_mpz_t(), n.get_mpz_t(), d.get_mpz_t(),
          options);
  return result;
}

mpz_class tdiv_q(const mpz_class& n, const mpz_class& d, const Options& options) {
  mpz_class q;
  tdiv_qr(q.get_mpz_t(), nullptr, n.get_mpz_t(), d.get_mpz_t(), options);
  return q;
}

mpz_class tdiv_r(const mpz_class& n, const mpz_class& d, const Options& options) {
  mpz_class r;
  tdiv_qr(nullptr, r.get_mpz_t(), n.get_mpz_t(), d.get_mpz_t(), options);
  return r;
}

struct Divisor::State {
  State(mpz_srcptr d, const Options& options) : divisor(d, &options) {}
  PreparedDivisor divisor;
};

Divisor::Divisor(mpz_srcptr d, const Options& options)
    : state_(std::make_shared<State>(d, options)) {}

Divisor::Divisor(const mpz_class& d, const Options& options) : Divisor(d.get_mpz_t(), options) {}

void Divisor::tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const Options& options) const {
  if (!state_) throw Error(NTTMUL_ERROR_ARGUMENT, "the prepared divisor has been moved from");
  if (has_callbacks(&options) || !try_small(q, r, n, state_->divisor.value(), true)) {
    state_->divisor.divide(q, r, n, &options);
  }
}

Division Divisor::tdiv_qr(const mpz_class& n, const Options& options) const {
  Division result;
  tdiv_qr(result.quotient.get_mpz_t(), result.remainder.get_mpz_t(), n.get_mpz_t(), options);
  return result;
}

mpz_class Divisor::tdiv_q(const mpz_class& n, const Options& options) const {
  mpz_class q;
  tdiv_qr(q.get_mpz_t(), nullptr, n.get_mpz_t(), options);
  return q;
}

mpz_class Divisor::tdiv_r(const mpz_class& n, const Options& options) const {
  mpz_class r;
  tdiv_qr(nullptr, r.get_mpz_t(), n.get_mpz_t(), options);
  return r;
}

}  // namespace nttmul

struct nttmul_divisor {  // NOLINT(readability-identifier-naming)
  nttmul::detail::PreparedDivisor divisor;
};

namespace nttmul {
namespace {

void prepare_divisor(nttmul_divisor** divisor, mpz_srcptr d, const Options* options) {
  nttmul_divisor*& handle = target(divisor, "divisor");
  handle = new nttmul_divisor{{d, options}};
}

void divide_by_prepared(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const nttmul_divisor* d,
                        const Options* options) {
  target(d, "the prepared divisor").divisor.divide(q, r, n, options);
}

}  // namespace
}  // namespace nttmul

int nttmul_mpz_tdiv_qr(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                       const nttmul_options* options) {
  using namespace nttmul;
  if (options == nullptr && try_small(q, r, n, d, false)) return NTTMUL_OK;
  return status_with<divide_integers>(options, q, r, n, d, nullptr);
}

int nttmul_mpz_prepare_divisor(nttmul_divisor** divisor, mpz_srcptr d,
                               const nttmul_options* options) {
  using namespace nttmul;
  return status_with<prepare_divisor>(options, divisor, d);
}

int nttmul_mpz_tdiv_qr_prepared(mpz_ptr q, mpz_ptr r, mpz_srcptr n, const nttmul_divisor* d,
                                const nttmul_options* options) {
  using namespace nttmul;
  if (options == nullptr && d != nullptr && try_small(q, r, n, d->divisor.value(), true)) {
    return NTTMUL_OK;
  }
  return status_with<divide_by_prepared>(options, q, r, n, d);
}

void nttmul_divisor_free(nttmul_divisor* divisor) { delete divisor; }
