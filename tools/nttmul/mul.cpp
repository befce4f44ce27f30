// nttmul mul
#include <nttmul/nttmul.hpp>
#include <optional>
#include <stdexcept>

#include "commands.hpp"
#include "job.hpp"
#include "verify.hpp"

namespace nttmul::command {
namespace {

mpz_class multiply(const MulArguments& arguments, Job& job) {
  const mpz_class a = job.read(arguments.a, "first operand");
  std::optional<mpz_class> other;
  if (arguments.b != arguments.a) {
    other = job.read(arguments.b, "second operand");
  }
  const mpz_class& b = other ? *other : a;
  if (arguments.to == Format::raw && sgn(a) * sgn(b) < 0) {
    throw std::runtime_error("the product is negative, and raw bytes have no sign; use --to hex");
  }

  job.begin("multiplying");
  mpz_class product = fft_mul(a, b, job.arithmetic());
  if (arguments.verify) {
    job.begin("verifying");
    verify_product(product, a, b);
  }
  return product;
}

}  // namespace

int mul(const MulArguments& arguments) {
  Job job(arguments);
  job.run([&] { return multiply(arguments, job); });
  return exit_success;
}

}  // namespace nttmul::command
