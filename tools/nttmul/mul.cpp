// nttmul mul
#include <unistd.h>

#include <nttmul/nttmul.hpp>
#include <optional>
#include <stdexcept>
#include <string>

#include "commands.hpp"
#include "output.hpp"
#include "process.hpp"
#include "progress.hpp"
#include "verify.hpp"

namespace nttmul::command {
namespace {

mpz_class multiply(const MulArguments& arguments, Options options, Progress& progress) {
  const bool typed = (arguments.a == "@-" || arguments.b == "@-") && isatty(STDIN_FILENO) != 0;
  if (!typed) {
    progress.begin("reading");
  }
  const Reading reading{arguments.from, arguments.join, arguments.verify};
  const mpz_class a = read_operand(arguments.a, "first operand", reading);
  std::optional<mpz_class> other;
  if (arguments.b != arguments.a) {
    other = read_operand(arguments.b, "second operand", reading);
  }
  const mpz_class& b = other ? *other : a;
  if (arguments.to == Format::raw && sgn(a) * sgn(b) < 0) {
    throw std::runtime_error("the product is negative, and raw bytes have no sign; use --to hex");
  }

  progress.begin("multiplying");
  options.progress = [&](double fraction) { progress.advance(fraction); };
  mpz_class product = fft_mul(a, b, options);
  release_memory();
  if (arguments.verify) {
    progress.begin("verifying");
    verify_product(product, a, b);
  }
  return product;
}

std::string formatted_product(const MulArguments& arguments, const Options& options) {
  Progress progress;
  const mpz_class product = multiply(arguments, options, progress);
  progress.begin("converting");
  return format_number(product, arguments.to, arguments.verify);
}

}  // namespace

int mul(const MulArguments& arguments) {
  const Options options{.threads = arguments.threads != 0 ? arguments.threads : default_threads(),
                        .memory_limit = arguments.memory};
  set_variable("NTTMUL_THREADS", std::to_string(options.threads));  // for the accelerator
  static_cast<void>(backend());  // a bad NTTMUL_BACKEND fails before the work
  Output output(arguments.output);
  output.commit(formatted_product(arguments, options));
  return exit_success;
}

}  // namespace nttmul::command
