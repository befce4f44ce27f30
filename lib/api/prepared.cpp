#include "multiply/prepared.hpp"

#include <nttmul/nttmul.hpp>

#include "api/checks.hpp"
#include "integer/result.hpp"

namespace nttmul {

using detail::ConstLimbs;
using detail::Context;

struct Prepared::State {
  detail::PreparedOperand operand;
  bool negative;

  static std::shared_ptr<const State> make(ConstLimbs b, bool negative, std::size_t other_limbs,
                                           const Options& options) {
    detail::check_sizes(other_limbs, b.size());
    if (!b.empty()) detail::check_pointer(b.data(), "the operand");
    std::shared_ptr<const State> state;
    detail::with_context(&options, [&](const Context& context) {
      state = std::make_shared<State>(State{{b, other_limbs, context}, negative});
    });
    return state;
  }

  static const State& of(const std::shared_ptr<const State>& state) {
    if (!state) throw Error(NTTMUL_ERROR_ARGUMENT, "the prepared operand has been moved from");
    return *state;
  }
};

Prepared::Prepared(mpz_srcptr b, std::size_t other_limbs, const Options& options) {
  detail::check_pointer(b, "the operand");
  state_ = State::make(detail::limbs_of(b), mpz_sgn(b) < 0, other_limbs, options);
}

Prepared::Prepared(const mpz_class& b, std::size_t other_limbs, const Options& options)
    : Prepared(b.get_mpz_t(), other_limbs, options) {}

Prepared::Prepared(ConstLimbs b, std::size_t other_limbs, const Options& options)
    : state_(State::make(b, false, other_limbs, options)) {}

std::size_t Prepared::size() const { return State::of(state_).operand.limbs().size(); }

void Prepared::mul(mpz_ptr r, mpz_srcptr a, const Options& options) const {
  detail::check_pointer(r, "the result");
  detail::check_pointer(a, "the operand");
  const ConstLimbs x = detail::limbs_of(a);
  detail::MpzResult result(r, x.size() + size(), &options, {x});
  mul(result.limbs(), x, options);
  result.commit((mpz_sgn(a) < 0) != state_->negative);
}

mpz_class Prepared::mul(const mpz_class& a, const Options& options) const {
  mpz_class r;
  mul(r.get_mpz_t(), a.get_mpz_t(), options);
  return r;
}

void Prepared::mul(detail::Limbs r, ConstLimbs a, const Options& options) const {
  const detail::PreparedOperand& b = State::of(state_).operand;
  detail::check_spans(r, a.size() + size(), a, b.limbs());
  detail::with_context(&options, [&](const Context& context) { b.multiply(r, a, context); });
}

}  // namespace nttmul
