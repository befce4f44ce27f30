#include "expression/calc_limits.hpp"

#include <iomanip>
#include <numbers>
#include <sstream>
#include <string>

namespace nttmul::detail {
namespace {

/// The bytes that an operation takes beside its operands and its result, for each byte of the
/// size named. Each is less than the peak memory of `nttmul calc` shows on numbers of 30 MB, so
/// that what fits is not refused.
constexpr double product_scratch = 4;      // of the shorter factor
constexpr double power_scratch = 2;        // of the result's odd part
constexpr double factorial_scratch = 3;    // of the result
constexpr double division_scratch = 8;     // of the shorter of divisor and quotient
constexpr double root_scratch = 6;         // of the root
constexpr double gcd_scratch = 6;          // of the shorter operand
constexpr double powmod_scratch = 11;      // of the modulus, once a power outgrows it
constexpr double powmod_base_scratch = 6;  // of the base too, once it is reduced

/// The share of a's bits that are surely not low zeros, which take no products.
double odd_share(const mpz_class* a, const Estimate& estimate) {
  if (estimate.is_odd == true) {
    return 1;
  }
  if (a == nullptr || *a == 0) {
    return 0;
  }
  return 1 - static_cast<double>(mpz_scan1(a->get_mpz_t(), 0)) / estimate.log_norm;
}

/// Whether a modular power is sure to be so many times as long as its modulus, before reduction.
bool outgrows_modulus(std::span<const Estimate> operands, double times) {
  const auto &base = operands[0], &exponent = operands[1], &modulus = operands[2];
  return exponent.log_least >= 1 && base.log_least >= 1 &&
         std::log2(base.log_least) + exponent.log_least >= std::log2(times * modulus.log_norm + 1);
}

double scratch(const Step& step, std::span<const Estimate> operands, const Estimate& result) {
  const double first = least_bytes(operands.front());
  const double last = least_bytes(operands.back());
  const double first_share = odd_share(step.operands[0], operands.front());
  const double last_share = odd_share(step.operands[operands.size() - 1], operands.back());
  switch (step.operation) {
    case Operation::product:
      return product_scratch * std::min(first, last);
    case Operation::power:
      return power_scratch * least_bytes(result) * first_share;
    case Operation::factorial:
      return factorial_scratch * least_bytes(result);
    case Operation::quotient:
    case Operation::remainder:
      return division_scratch *
             std::clamp(first - operands.back().log_norm / 8, 0.0, last * last_share);
    case Operation::sqrt:
      return root_scratch * least_bytes(result);
    case Operation::gcd:
      return gcd_scratch * std::min(first * first_share, last * last_share);
    case Operation::powmod: {
      const double base = outgrows_modulus(operands, 3) ? last : std::min(first, last);
      return outgrows_modulus(operands, 1.5)
                 ? last_share * (powmod_scratch * last + powmod_base_scratch * base)
                 : 0;
    }
    default:
      return 0;
  }
}

std::string bytes_in_words(double bytes) {
  std::ostringstream words;
  for (const char* unit : {" bytes", " KiB", " MiB", " GiB", " TiB"}) {
    words.str("");
    words << std::setprecision(4) << bytes << unit;
    if (bytes < 1024) {
      break;
    }
    bytes /= 1024;
  }
  return words.str();
}

std::string digits_in_words(double bits) {
  const double digits = bits * std::numbers::ln2 / std::numbers::ln10;
  if (digits >= 1e18) {
    return "over 10^18 digits";
  }
  return "about " + std::to_string(static_cast<unsigned long>(digits) + 1) + " digits";
}

[[noreturn]] void refuse(const PexprNode& node, const Estimate& result, const std::string& why) {
  const std::string size =
      result.log_least > 0 ? " (" + digits_in_words(result.log_least) + ")" : "";
  throw ExpressionError(NTTMUL_ERROR_TOO_LARGE, "the result is too large" + size + ": " + why,
                        node.offset);
}

void check_bytes(const PexprNode& node, const Estimate& result, const std::string& work,
                 double bytes, const CalcOptions& options) {
  if (const auto limit = static_cast<double>(options.max_bytes); bytes > limit) {
    refuse(node, result,
           work + " it needs about " + bytes_in_words(bytes) + " of memory, and " +
               options.max_bytes_name + " allows " + bytes_in_words(limit));
  }
}

}  // namespace

void check_domain(const PexprNode& node, const Step& step, std::span<const Estimate> operands) {
  const auto require = [&](bool holds, const char* cause) {
    if (!holds) {
      throw ExpressionError(NTTMUL_ERROR_DOMAIN, cause, node.offset);
    }
  };
  const mpz_class* last = step.operands[operands.size() - 1];
  const bool zero = last != nullptr && *last == 0;
  const bool negative = operands.back().sign < 0;
  switch (node.operation) {
    case Operation::quotient:
    case Operation::remainder:
      return require(!zero, "division by zero");
    case Operation::powmod:
      return require(!zero, "division by zero: the modulus is 0");
    case Operation::power:
      return require(!negative, "the exponent is negative");
    case Operation::factorial:
      return require(!negative, "a negative number has no factorial");
    case Operation::sqrt:
      return require(!negative, "a negative number has no square root");
    default:
      return;
  }
}

void check_room(const PexprNode& node, const Step& step, std::span<const Estimate> operands,
                const Estimate& result, double held, const CalcOptions& options) {
  if (result.log_least > max_mpz_bits) {
    refuse(node, result, "an mpz_t holds at most 2^31 - 1 limbs, or 41 billion digits");
  }
  double extra = scratch(step, operands, result);
  if (const std::size_t limit = options.arithmetic.memory_limit; limit != 0) {
    extra = std::min(extra, static_cast<double>(limit));
  }
  check_bytes(node, result, "computing", held + least_bytes(result) + extra, options);
}

void check_output(const PexprNode& node, const Estimate& result, const CalcOptions& options) {
  check_bytes(node, result, "writing", least_bytes(result) * (1 + options.output_factor), options);
}

}  // namespace nttmul::detail
