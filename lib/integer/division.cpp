#include "integer/crossover.hpp"
#include "integer/short_cuts.hpp"

namespace nttmul::detail::integer {
namespace {

void check_divisor(mpz_srcptr d) {
  if (mpz_sgn(d) == 0) throw Error(NTTMUL_ERROR_DOMAIN, "division by zero");
}

/// The results of a division: first of its sizes, truncated, and then rounded and signed.
class Results {
 public:
  Results(Rounding rounding, mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
          const Request& request)
      : n_(limbs_of(n)),
        d_(limbs_of(d)),
        qn_(n_.size() < d_.size() ? 0 : n_.size() - d_.size() + 1),
        negative_dividend_(is_negative(n)),
        negative_quotient_(signs_differ(n, d)),
        away_(rounds_away_from_zero(rounding, negative_dividend_, negative_quotient_) &&
              !n_.empty()),
        quotient_(q, qn_ + (away_ ? 1 : 0), request, {n_, d_}),
        remainder_(r, away_ ? d_.size() : std::min(n_.size(), d_.size()), request, {n_, d_}) {}

  /// Each is empty if it is not wanted.
  [[nodiscard]] Limbs quotient() const {
    return quotient_.limbs().first(std::min(qn_, quotient_.limbs().size()));
  }
  [[nodiscard]] Limbs remainder() const { return remainder_.limbs(); }

  [[nodiscard]] bool is_quotient_in_place() const { return quotient_.is_in_place(); }

  /// Whether the quotient must be that of the dividend less one. Rounded away from zero, n / d is
  /// (n - 1) / d + 1, which needs no remainder.
  [[nodiscard]] bool lowers_dividend() const { return away_ && remainder().empty(); }

  void commit() {
    const Limbs rest = remainder();
    const bool raises = away_ && (rest.empty() || !trimmed(rest).empty());
    if (raises && !rest.empty()) mpn_sub_n(rest.data(), d_.data(), rest.data(), std::ssize(rest));
    if (const Limbs all = quotient_.limbs(); away_ && !all.empty()) {
      all.back() = 0;
      add(all, raises ? 1 : 0);
    }
    quotient_.commit(negative_quotient_);
    remainder_.commit(negative_dividend_ != raises);
  }

 private:
  ConstLimbs n_;
  ConstLimbs d_;
  std::size_t qn_;
  bool negative_dividend_;
  bool negative_quotient_;
  bool away_;
  MpzResult quotient_;
  MpzResult remainder_;
};

/// A short divisor can need more memory than a long one, as GMP divides by it. If the limit has no
/// room for that, no limbs are skipped.
void heed_limit(DivisionSizes& sizes, std::size_t held_limbs, const Context& context) {
  if (context.memory_limit() == 0 || sizes.skipped == 0) return;
  const auto least = [&](std::size_t skipped) {
    return Computation::least_limit(Needs{held_limbs}.around(
        division_needs(sizes.nn - skipped, sizes.dn - skipped, context.backend.crossovers)));
  };
  if (!context.allows(least(sizes.skipped)) && least(0) < least(sizes.skipped)) sizes.skipped = 0;
}

/// The reducer, unless null, is that of the limbs that `sizes` does not skip.
void divide_limbs(Results& results, DivisionSizes sizes, ConstLimbs n, ConstLimbs d,
                  const Reducer* reducer, const Context& context) {
  const std::size_t qn = sizes.qn();
  // A quotient of several blocks is written between products, any of which may fail.
  const bool one_block = reducer != nullptr && qn <= sizes.dn - sizes.skipped + 1;
  const bool staged = results.is_quotient_in_place() && !one_block;
  const std::size_t held_limbs = (staged ? qn : 0) + (results.lowers_dividend() ? n.size() : 0);
  if (reducer == nullptr) heed_limit(sizes, held_limbs, context);

  const ConstLimbs low = n.first(sizes.skipped);
  n = n.subspan(sizes.skipped);
  d = d.subspan(sizes.skipped);
  const Crossovers& crossovers = context.backend.crossovers;
  const Needs needs = reducer != nullptr ? Reducer::needs(n.size(), d.size(), crossovers)
                                         : division_needs(n.size(), d.size(), crossovers);
  Computation computation(context, Needs{held_limbs}.around(needs));
  Computation::Frame frame(computation);
  if (results.lowers_dividend() && trimmed(low).empty()) {
    const Limbs lowered = frame.take(n.size());
    mpn_sub_1(lowered.data(), n.data(), std::ssize(n), 1);
    n = lowered;
  }
  const bool by_word = d.size() == 1;  // which cannot fail
  const Limbs quotient = staged && !by_word ? frame.take(qn) : results.quotient();
  const Limbs remainder = results.remainder();
  const Limbs high = remainder.empty() ? remainder : remainder.subspan(low.size());
  if (reducer != nullptr) {
    reducer->divide(quotient, high, n, computation);
  } else {
    detail::divide(quotient, high, n, d, computation);
  }
  move_limbs(results.quotient(), quotient);
  if (!remainder.empty()) move_limbs(remainder, low);
  computation.finish();
}

void divide_by(const Reducer* reducer, Rounding rounding, mpz_ptr q, mpz_ptr r, mpz_srcptr n,
               mpz_srcptr d, const Request& request) {
  check_divisor(d);
  check_apart(q, r, "the quotient and the remainder");
  if (q == r) return request.report_done();
  if (mpz_size(n) < mpz_size(d)) {
    if (!rounds_away_from_zero(rounding, is_negative(n), signs_differ(n, d))) {
      set_result(r, limbs_of(n), is_negative(n), request);
      if (q != nullptr) q->_mp_size = 0;
      return;
    }
    Results results(rounding, q, r, n, d, request);
    request.report_done();
    if (r != nullptr) assign(results.remainder(), limbs_of(n));
    return results.commit();
  }

  Context context = request.context();
  const Crossovers& crossovers = context.backend.crossovers;
  DivisionSizes sizes(rounding, mpz_size(n), limbs_of(d));
  const std::size_t qn = sizes.qn();
  const bool is_short = is_short_quotient(qn, sizes.dn, crossovers) ||
                        (r == nullptr && is_short_quotient_alone(qn, sizes.dn, crossovers));
  if (is_short_quotient(qn, sizes.dn, crossovers)) reducer = nullptr;
  if (reducer != nullptr && sizes.exact) sizes.skipped = low_zero_limbs(limbs_of(d));

  // For a short quotient, the check that GMP will get its memory would be much of the time.
  const std::size_t heap_limbs = gmp_division_limbs(rounding, r != nullptr, sizes.nn, sizes.dn);
  const bool prepared_gains = reducer != nullptr && 2 * qn >= sizes.dn - sizes.skipped;
  if (!prepared_gains && (!is_short || heap_limbs == 0) &&
      !sizes.beats_gmp(r != nullptr, crossovers) && request.gmp_may_serve(context, heap_limbs)) {
    reserve(q, qn + short_cut::spare_limbs(rounding));
    reserve(r, sizes.dn + short_cut::spare_limbs(rounding));
    return call_gmp(heap_limbs, [&] { short_cut::divide_by_gmp(rounding, q, r, n, d); });
  }

  Results results(rounding, q, r, n, d, request);
  if (is_short && divide_short(results.quotient(), results.remainder(), limbs_of(n), limbs_of(d))) {
    request.report_done();
  } else {
    divide_limbs(results, sizes, limbs_of(n), limbs_of(d), reducer, context);
  }
  results.commit();
}

}  // namespace

void divide(Rounding rounding, mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
            const Request& request) {
  divide_by(nullptr, rounding, q, r, n, d, request);
}

PreparedDivisor::PreparedDivisor(mpz_srcptr d, const Request& request) {
  check_divisor(d);
  const Context context = request.context();
  const std::size_t dn = mpz_size(d);
  const std::size_t used = dn - low_zero_limbs(limbs_of(d));
  const std::size_t limbs = dn + Reducer::inverse_limbs(used, context.backend.crossovers);
  Computation computation(context, Reducer::preparation_needs(used, context.backend.crossovers),
                          limbs * sizeof(Word));
  limbs_.resize(limbs);
  std::ranges::copy(limbs_of(d), limbs_.begin());
  mpz_roinit_n(d_, limbs_.data(), d->_mp_size);
  if (limbs != dn) {
    reducer_.emplace(limbs_of(d_).last(used), Limbs(limbs_).subspan(dn), Keep::apart, computation);
  }
  computation.finish();
}

void PreparedDivisor::divide(Rounding rounding, mpz_ptr q, mpz_ptr r, mpz_srcptr n,
                             const Request& request) const {
  divide_by(reducer_ ? &*reducer_ : nullptr, rounding, q, r, n, d_, request);
}

}  // namespace nttmul::detail::integer
