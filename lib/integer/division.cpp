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
    const bool raises = away_ && (rest.empty() || !is_zero(rest));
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

/// How a division goes through the engine.
struct Course {
  DivisionSizes sizes;
  const Reducer* reducer;  ///< of the limbs that are not skipped, or null
  bool staged;             ///< if the quotient is made in temporaries
  bool lowers;             ///< if the dividend is copied, to be lowered

  [[nodiscard]] Needs needs(const Crossovers& crossovers) const {
    const std::size_t nn = sizes.nn - sizes.skipped;
    const std::size_t dn = sizes.dn - sizes.skipped;
    return Needs{(staged ? sizes.qn() : 0) + (lowers ? nn : 0)}.around(
        reducer != nullptr ? Reducer::needs(nn, dn, crossovers)
                           : division_needs(nn, dn, crossovers));
  }
};

Course choose_course(const Results& results, const DivisionSizes& sizes, const Reducer* reducer,
                     const Context& context) {
  const Crossovers& crossovers = context.backend.crossovers;
  const std::size_t dn = sizes.dn - sizes.skipped;
  // A quotient of several blocks is written between products, any of which may fail.
  const bool one_step = reducer != nullptr ? sizes.qn() <= dn + 1 : dn == 1;
  const bool estimates = reducer != nullptr || leaves_gmp(sizes.qn(), dn, crossovers);
  const Course course{sizes, reducer, results.is_quotient_in_place() && !one_step,
                      results.lowers_dividend() || (sizes.exact && estimates)};
  if (context.memory_limit() == 0 || sizes.skipped == 0 || reducer != nullptr) return course;

  // A short divisor can need more memory than a long one, as GMP divides by it.
  Course whole = course;
  whole.sizes.skipped = 0;
  whole.staged = results.is_quotient_in_place();
  const std::size_t least = Computation::least_limit(course.needs(crossovers));
  const bool saves = Computation::least_limit(whole.needs(crossovers)) < least;
  return saves && !context.allows(least) ? whole : course;
}

/// Whether the library is faster. Where only the limbs that it skips make it so, a memory limit
/// that is too low for it may still be enough for GMP.
bool is_faster(const DivisionSizes& sizes, bool wants_remainder, const Context& context) {
  const Crossovers& crossovers = context.backend.crossovers;
  if (!sizes.beats_gmp(wants_remainder, crossovers)) return false;
  if (context.memory_limit() == 0 || sizes.skipped == 0) return true;
  DivisionSizes whole = sizes;
  whole.skipped = 0;
  return whole.beats_gmp(wants_remainder, crossovers) ||
         context.allows(
             Computation::least_limit(Course{sizes, nullptr, true, true}.needs(crossovers)));
}

void divide_limbs(const Results& results, const Course& course, ConstLimbs n, ConstLimbs d,
                  const Context& context) {
  const ConstLimbs low = n.first(course.sizes.skipped);
  n = n.subspan(low.size());
  d = d.subspan(low.size());
  Computation computation(context, course.needs(context.backend.crossovers));
  Computation::Frame frame(computation);
  if (course.lowers) {
    const Limbs lowered = frame.take(n.size());
    move_limbs(lowered, n);
    if (course.sizes.exact) {
      // The estimate of a whole number is always in doubt, and that of half a unit less never is.
      const Word borrow = mpn_submul_1(lowered.data(), &d[1], std::ssize(d) - 1, Word{1} << 63);
      subtract(lowered.subspan(d.size() - 1), borrow);
    } else if (is_zero(low)) {
      subtract(lowered, 1);
    }
    n = lowered;
  }
  const Limbs quotient = course.staged ? frame.take(course.sizes.qn()) : results.quotient();
  const Limbs remainder = results.remainder();
  const Limbs high = remainder.empty() ? remainder : remainder.subspan(low.size());
  if (course.reducer != nullptr) {
    course.reducer->divide(quotient, high, n, computation);
  } else {
    detail::divide(quotient, high, n, d, computation);
  }
  if (course.lowers && course.sizes.exact) add(quotient, 1);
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
      !is_faster(sizes, r != nullptr, context) && request.gmp_may_serve(context, heap_limbs)) {
    reserve(q, qn + short_cut::spare_limbs(rounding));
    reserve(r, sizes.dn + short_cut::spare_limbs(rounding));
    return call_gmp(heap_limbs, [&] { short_cut::divide_by_gmp(rounding, q, r, n, d); });
  }

  Results results(rounding, q, r, n, d, request);
  if (is_short && divide_short(results.quotient(), results.remainder(), limbs_of(n), limbs_of(d))) {
    request.report_done();
  } else {
    divide_limbs(results, choose_course(results, sizes, reducer, context), limbs_of(n), limbs_of(d),
                 context);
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
