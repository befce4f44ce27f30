// nttmul mul, in memory
#include <new>
#include <nttmul/nttmul.hpp>
#include <optional>
#include <stdexcept>

#include "commands.hpp"
#include "gmp_format.hpp"
#include "job.hpp"
#include "memory.hpp"
#include "multiply/product.hpp"
#include "verify.hpp"

namespace nttmul::command {
namespace {

[[noreturn]] void suggest_disk(const std::string& cause) {
  throw std::runtime_error(
      cause + "; --scratch DIR multiplies raw, gmp or hex files on disk, in little memory");
}

void require_room(std::size_t bytes) {
  const Room room = backed_memory();
  if (bytes > room.bytes) {
    suggest_disk("out of memory: this product needs at least " + std::to_string(bytes) +
                 " bytes, and " + room.name + " allows " + std::to_string(room.bytes));
  }
}

mpz_class read(const std::string& argument, const std::string& name, Format format, Job& job) {
  if (const std::size_t bytes = file_bytes(argument); bytes != 0) {
    require_room(is_text(format) ? bytes : 2 * bytes);  // binary files are copied
  }
  return job.read(argument, name);
}

std::size_t least_bytes(const mpz_class& a, const mpz_class& b) {
  return a == 0 || b == 0
             ? 0
             : mpz_sizeinbase(a.get_mpz_t(), 256) + mpz_sizeinbase(b.get_mpz_t(), 256) - 1;
}

mpz_class multiply(const MulArguments& arguments, Job& job) {
  const mpz_class a = read(arguments.a, "first operand", arguments.from, job);
  std::optional<mpz_class> other;
  if (arguments.b != arguments.a) {
    other = read(arguments.b, "second operand", arguments.from, job);
  }
  const mpz_class& b = other ? *other : a;
  require_printable_product(arguments.to, sgn(a) * sgn(b) < 0, least_bytes(a, b));

  job.begin("multiplying");
  if (a != 0 && b != 0) {
    const std::size_t an = mpz_size(a.get_mpz_t());
    const std::size_t bn = mpz_size(b.get_mpz_t());
    const Options options = job.arithmetic();
    const detail::Plan plan =
        plan_for(an, bn, !other, detail::Context{detail::active_backend(), &options});
    require_room((2 * an + (other ? 2 * bn : bn)) * sizeof(mp_limb_t) + plan.scratch_bytes);
  }
  mpz_class product = fft_mul(a, b, job.arithmetic());
  if (arguments.verify) {
    job.begin("verifying");
    verify_product(product, a, b);
  }
  return product;
}

}  // namespace

void require_printable_product(Format format, bool negative, std::size_t least_bytes) {
  if (format == Format::raw && negative) {
    throw std::runtime_error(
        "the product is negative, and raw bytes have no sign; use --to hex or --to gmp");
  }
  if (format == Format::gmp) {
    require_gmp_size(least_bytes);
  }
}

int mul(const MulArguments& arguments) {
  if (arguments.scratch) {
    return mul_on_disk(arguments);
  }
  try {
    Job job(arguments);
    job.run([&] { return multiply(arguments, job); });
  } catch (const std::bad_alloc&) {
    suggest_disk("out of memory");
  } catch (const Error& error) {
    if (error.status() == NTTMUL_ERROR_MEMORY_LIMIT || error.status() == NTTMUL_ERROR_TOO_LARGE) {
      suggest_disk(error.what());
    }
    throw;
  }
  return exit_success;
}

}  // namespace nttmul::command
