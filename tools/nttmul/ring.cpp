// nttmul ring: decides a polynomial identity, or prints a normal form.
#include <algorithm>
#include <filesystem>
#include <nttmul/arithmetic.hpp>
#include <nttmul/poly.hpp>
#include <nttmul/ring.hpp>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>

#if NTTMUL_CERTIFIED
#include <nttmul/certified/interval_mul.hpp>
#endif

#include "commands.hpp"
#include "expression/notation.hpp"
#include "output.hpp"
#include "process.hpp"
#include "progress.hpp"
#include "text.hpp"

namespace nttmul::command {
namespace {

RingOptions interval_options([[maybe_unused]] std::optional<long> precision) {
#if NTTMUL_CERTIFIED
  // Boxes take about a hundred times the room of the integers in them.
  RingOptions options{.max_bytes = 8U << 20U, .product = certified::interval_mul};
  if (precision) {
    options.product = [bits = *precision](auto a, auto b) {
      auto product = certified::interval_mul_at(a, b, bits);
      if (!product) {
        throw std::runtime_error("undecided: at " + std::to_string(bits) +
                                 " bits a coefficient's box holds more than one integer; raise "
                                 "--precision or leave it out");
      }
      return std::move(*product);
    };
  }
  return options;
#else
  throw std::runtime_error(
      "--method interval needs MPFR and MPFI: build with meson setup -Dcertified=enabled");
#endif
}

/// The limit on the degree grows with that on the size, so that it never stops a dense polynomial
/// that the size allows.
void set_memory(RingOptions& options, std::size_t bytes) {
  const RingOptions usual;
  options.max_bytes = bytes;
  options.max_degree = std::max(usual.max_degree, bytes / (usual.max_bytes / usual.max_degree));
}

bool names_a_file(const std::string& argument) {
  std::error_code ignored;
  return !argument.starts_with('@') && std::filesystem::exists(argument, ignored);
}

std::string advice(const ExpressionError& error, const std::string& argument) {
  const std::string_view cause = error.what();
  if (cause.starts_with("the result's estimated size") || cause.starts_with("the degree")) {
    return "; --memory raises it";
  }
  return names_a_file(argument) ? "; to read that file, write @" + argument : "";
}

/// As "ab" may be a product, and "x2" a square whose superscript was lost in copying.
bool is_misleading(const std::string& name) {
  return name.size() == 2 && detail::is_letter(name[0]) && name != "mu" && name != "nu" &&
         name != "xi" && (detail::is_letter(name[1]) || (name[1] >= '2' && name[1] <= '9'));
}

struct Normalised {
  RingResult result;
  std::string variable;
};

Normalised normalise(const std::string& argument, const RingOptions& options, Progress& progress) {
  progress.begin_reading(argument);
  const Text text = read_argument(argument, "expression");
  Options reading;
  if (const auto show = progress.callback()) {
    // The second half is the products, which show their own.
    reading.progress = [show](double fraction) {
      if (fraction <= 0.5) {
        show(2 * fraction);
      }
    };
  }
  try {
    Normalised found{poly_ring(text.content, options, reading), ring_variable(text.content)};
    if (argument.size() > 1 && found.variable == argument && names_a_file(argument)) {
      throw ExpressionError(NTTMUL_ERROR_ARGUMENT, "this is just the name of a variable", 0);
    }
    if (is_misleading(found.variable)) {
      progress.warn('\'' + found.variable +
                    "' is read as one variable, not as a product or a power");
    }
    return found;
  } catch (const ExpressionError& error) {
    throw error_at(text, error.offset(), error.what() + advice(error, argument));
  }
}

std::string answer(const RingResult& result, const std::string& variable, Progress& progress) {
  progress.begin("converting");
  const Options conversion{.progress = progress.callback()};
  if (const auto& mismatch = result.mismatch) {
    return "fails: the coefficient of " + variable + '^' + std::to_string(mismatch->degree) +
           " is " + get_str(mismatch->left, 10, conversion) + " on the left and " +
           get_str(mismatch->right, 10, conversion) + " on the right";
  }
  return result.holds() ? "holds" : to_string(result.left, conversion, variable);
}

}  // namespace

int ring(const RingArguments& arguments) {
  const bool by_intervals = arguments.method == "interval";
  if (arguments.precision && !by_intervals) {
    throw std::runtime_error("--precision needs --method interval");
  }
  Progress progress;
  RingOptions options = by_intervals ? interval_options(arguments.precision) : RingOptions{};
  if (arguments.memory != 0) {
    set_memory(options, arguments.memory);
  }
  options.product = [&progress, by_boxes = options.product](auto a, auto b) {
    progress.begin("multiplying");
    return by_boxes ? by_boxes(a, b) : convolve(a, b, {.progress = progress.callback()});
  };
  set_threads(arguments.threads != 0 ? arguments.threads : default_threads());
  const auto [result, variable] = normalise(arguments.expression, options, progress);
  const std::string line = answer(result, variable, progress);
  progress.end();
  Output output("-");
  output.append(line);
  output.append("\n");
  output.commit();
  return result.mismatch ? exit_false : exit_success;
}

}  // namespace nttmul::command
