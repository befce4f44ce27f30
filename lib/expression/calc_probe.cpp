// What an operation needs follows from the sizes of its operands. So the library is asked, with
// stand-ins for those that have not been computed.
#include "expression/calc_probe.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <new>

#include "expression/calc_limits.hpp"
#include "multiply/least_limit.hpp"

namespace nttmul::detail {
namespace {

/// The largest that the estimate allows. It is odd, as low zero bits save work.
mpz_class stand_in(const Estimate& estimate) {
  const double shift = std::max(0.0, std::floor(estimate.log_norm) - 52);
  mpz_class value(std::ceil(std::exp2(estimate.log_norm - shift)));
  value <<= static_cast<mp_bitcnt_t>(shift);
  mpz_setbit(value.get_mpz_t(), 0);
  if (estimate.sign < 0) {
    value = -value;
  }
  return value;
}

bool heeds_limit(Operation operation) {
  return operation != Operation::opposite && operation != Operation::sum &&
         operation != Operation::gcd;
}

}  // namespace

std::size_t least_limit_of(Step step, std::span<const Estimate> operands, const Estimate& result,
                           bool with_rest, const Options& options, double room) {
  double bits = result.log_norm;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    bits += step.operands[i] == nullptr ? operands[i].log_norm : 0;
  }
  if (!heeds_limit(step.operation) || bits > std::min(8 * room, max_mpz_bits)) {
    return 0;
  }
  try {
    std::array<mpz_class, 3> stand_ins;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (step.operands[i] == nullptr) {
        step.operands[i] = &(stand_ins[i] = stand_in(operands[i]));
      }
    }
    return least_limit(options, [&](const Options& probe) { perform(step, with_rest, probe); });
  } catch (const Error&) {
    return 0;  // such as a stand-in without an inverse
  } catch (const std::bad_alloc&) {
    return 0;
  }
}

}  // namespace nttmul::detail
