// An expression is run three times: before its files are read, after that, and for its value. The
// first two runs compute only small numbers and estimate the others, so they take no time, and
// refuse whatever is sure to fail. What depends on how large numbers cancel is refused in the last
// run, before the operation that would fail. So an estimate that is loose refuses nothing.
//
// Once the memory limit has refused an operation, the last run too only estimates. It goes on to
// find the limit that the whole expression needs, which the error names.
#include "expression/calc.hpp"

#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "expression/calc_limits.hpp"
#include "expression/calc_probe.hpp"
#include "expression/estimate.hpp"
#include "multiply/context.hpp"
#include "runtime/float_scope.hpp"

namespace nttmul::detail {
namespace {

/// On numbers of this size the slowest operation, powmod, takes a few milliseconds.
constexpr double small_bits = 2048;

using Files = std::map<std::string_view, mpz_class>;

class Run {
 public:
  enum class Extent { small_numbers, everything };

  Run(Files& files, const CalcOptions& options, Extent extent)
      : files_(files), options_(options), everything_(extent == Extent::everything) {}

  /// The value, if the run finds it. It lasts as long as the run, the expression and the files.
  mpz_class* over(Pexpr& expression) {
    for (const auto& [name, value] : files_) {
      held_ += least_bytes(estimate(value));
    }
    for (PexprNode& node : expression) {
      if (arity(node.operation) == 0) {
        push_input(node);
      } else {
        operate(node);
      }
    }
    check_output(expression.back(), estimates_.back(), options_);
    refuse_if_short();
    return values_.back().get();
  }

 private:
  /// It has neither if only its estimate is known.
  struct Value {
    mpz_class* input = nullptr;
    std::optional<mpz_class> computed{};

    mpz_class* get() { return computed ? &*computed : input; }
  };

  /// The operation that needs the highest limit.
  struct Shortage {
    std::size_t least;
    std::size_t offset;
  };

  void push_input(PexprNode& node) {
    mpz_class* input = &node.constant;
    if (node.operation == Operation::file) {
      const auto file = files_.find(node.token);
      input = file != files_.end() ? &file->second : nullptr;
    }
    estimates_.push_back(input != nullptr ? estimate(*input) : estimate(node, {}));
    values_.push_back({.input = input});
  }

  void operate(const PexprNode& node) {
    const std::size_t count = arity(node.operation);
    const std::span operands = std::span(estimates_).last(count);
    Estimate result = estimate(node, operands);
    Step step{node.operation};
    bool small = result.log_norm <= small_bits;
    for (std::size_t i = 0; i < count; ++i) {
      step.operands[i] = values_[values_.size() - count + i].get();
      small = small && step.operands[i] != nullptr && operands[i].log_norm <= small_bits;
    }
    check_domain(node, step, operands);
    check_room(node, step, operands, result, held_, options_);

    Value value;
    if (shortage_ && !small) {
      probe(node, step, operands, result);
    } else if ((small || everything_) && compute(node, step, small)) {
      result = estimate(step.value);
      value.computed = std::move(step.value);
    }
    for (std::size_t i = 0; i < count; ++i) {
      held_ -= values_.back().input == nullptr ? least_bytes(estimates_.back()) : 0;
      estimates_.pop_back();
      values_.pop_back();
    }
    held_ += least_bytes(result);
    estimates_.push_back(result);
    values_.push_back(std::move(value));
  }

  [[nodiscard]] bool verifies() const { return everything_ && options_.verify; }

  /// False if the memory limit is too low.
  bool compute(const PexprNode& node, Step& step, bool small) {
    if (!small && options_.starting) {
      options_.starting(node.operation);
    }
    try {
      perform(step, verifies(), small ? Options{} : options_.arithmetic);
    } catch (const MemoryLimitError& error) {
      shortage_ = {error.least(), node.offset};
      return false;
    } catch (const Error& error) {
      throw ExpressionError(error.status(), error.what(), node.offset);
    }
    if (verifies()) {
      options_.verify(step);
    }
    return true;
  }

  void refuse_if_short() const {
    if (shortage_) {
      const MemoryLimitError error(options_.arithmetic.memory_limit, shortage_->least);
      throw ExpressionError(error.status(), error.what(), shortage_->offset);
    }
  }

  void probe(const PexprNode& node, const Step& step, std::span<const Estimate> operands,
             const Estimate& result) {
    // A bound on an exponent says too little of the power, and of all that follows from it.
    if ((node.operation == Operation::power || node.operation == Operation::factorial) &&
        step.operands[operands.size() - 1] == nullptr) {
      refuse_if_short();
    }
    double room = static_cast<double>(options_.max_bytes) - held_;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      room += step.operands[i] == nullptr ? least_bytes(operands[i]) : 0;  // held_ counts it too
    }
    const std::size_t least =
        least_limit_of(step, operands, result, verifies(), options_.arithmetic, room);
    if (shortage_ && least > shortage_->least) {
      shortage_ = {least, node.offset};
    }
  }

  Files& files_;
  const CalcOptions& options_;
  bool everything_;
  std::vector<Estimate> estimates_;  ///< the stack, with values_
  std::vector<Value> values_;
  double held_ = 0;  ///< the bytes of the files, and of the results on the stack
  std::optional<Shortage> shortage_;
};

}  // namespace

mpz_class calculate(std::string_view text, const CalcOptions& options) {
  const FloatScope scope(true);
  Pexpr expression =
      parse_pexpr(text, Language::integer, SIZE_MAX, {.threads = options.arithmetic.threads});
  Files files;
  Run(files, options, Run::Extent::small_numbers).over(expression);
  for (const PexprNode& node : expression) {
    if (node.operation == Operation::file && !files.contains(node.token)) {
      files.emplace(node.token, options.read(node.token, node.offset));
    }
  }
  Run(files, options, Run::Extent::small_numbers).over(expression);
  return std::move(*Run(files, options, Run::Extent::everything).over(expression));
}

}  // namespace nttmul::detail
