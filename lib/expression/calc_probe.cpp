// What an operation needs follows from the sizes of its operands. So the library is asked, with
// stand-ins for those that have not been computed.
#include "expression/calc_probe.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <new>

#include "arithmetic/division.hpp"
#include "expression/calc_limits.hpp"
#include "integer/integer.hpp"
#include "multiply/least_limit.hpp"

namespace nttmul::detail {
namespace {

/// Exceeds the relative rounding error of an estimate.
constexpr double margin = 0x1p-40;

double most_log(const Estimate& estimate) { return estimate.log_norm * (1 + margin); }

/// The largest that the estimate allows. It is odd, as low zero bits save work.
mpz_class stand_in(const Estimate& estimate) {
  const double shift = std::max(0.0, std::floor(most_log(estimate)) - 52);
  mpz_class value(std::ceil(std::exp2(most_log(estimate) - shift)));
  value <<= static_cast<mp_bitcnt_t>(shift);
  mpz_setbit(value.get_mpz_t(), 0);
  if (estimate.sign < 0) {
    value = -value;
  }
  return value;
}

/// The numbers of limbs that an operand may have.
Range sizes_of(const mpz_class* known, const Estimate& estimate) {
  if (known != nullptr) {
    return {mpz_size(known->get_mpz_t()), mpz_size(known->get_mpz_t()) + 1};
  }
  const auto limbs = [](double log) {
    return static_cast<std::size_t>(std::max(log, 0.0)) / 64 + 1;
  };
  return {limbs(estimate.log_least * (1 - margin)), limbs(most_log(estimate)) + 1};
}

/// A division may need more for a shorter operand. It needs more when both grow in proportion, so
/// in the worst case one of them is as long as it can be.
std::size_t worst_division_limit(Range n, Range d) {
  const Crossovers& crossovers = active_backend().crossovers;
  std::size_t worst = 0;
  const auto include = [&](std::size_t nn, std::size_t dn) {
    if (dn != 0 && nn >= dn) {
      worst = std::max(worst, Computation::least_limit(division_needs(nn, dn, crossovers)));
    }
  };
  for (std::size_t dn = d.begin; dn < d.end; ++dn) {
    include(n.end - 1, dn);
  }
  for (std::size_t nn = n.begin; nn < n.end; ++nn) {
    include(nn, d.end - 1);
  }
  return worst;
}

bool heeds_limit(Operation operation) {
  return operation != Operation::opposite && operation != Operation::sum;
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
  if (step.operation == Operation::quotient || step.operation == Operation::remainder) {
    const Range n = sizes_of(step.operands[0], operands[0]);
    const Range d = sizes_of(step.operands[1], operands[1]);
    if (n.size() > 1 || d.size() > 1) {
      return worst_division_limit(n, d);
    }
  }
  // Stand-ins would say nothing of the common factors, which decide what a gcd needs.
  if (step.operation == Operation::gcd &&
      (step.operands[0] == nullptr || step.operands[1] == nullptr)) {
    return integer::gcd_limit(sizes_of(step.operands[0], operands[0]).end - 1,
                              sizes_of(step.operands[1], operands[1]).end - 1);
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
