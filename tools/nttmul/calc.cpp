// nttmul calc
#include "expression/calc.hpp"

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

#include "commands.hpp"
#include "job.hpp"
#include "memory.hpp"
#include "text.hpp"
#include "verify.hpp"

namespace nttmul::command {
namespace {

using detail::Operation;

const char* phase_of(Operation operation) {
  switch (operation) {
    case Operation::product:
      return "multiplying";
    case Operation::quotient:
    case Operation::remainder:
      return "dividing";
    case Operation::power:
      return "power";
    case Operation::factorial:
      return "factorial";
    case Operation::sqrt:
      return "sqrt";
    case Operation::gcd:
      return "gcd";
    case Operation::powmod:
      return "powmod";
    default:
      return "adding";
  }
}

void verify_step(const detail::Step& step) {
  const auto& [a, b, unused] = step.operands;
  switch (step.operation) {
    case Operation::product:
      return verify_product(step.value, *a, *b);
    case Operation::quotient:
      return verify_division(step.value, step.rest, *a, *b);
    case Operation::remainder:
      return verify_division(step.rest, step.value, *a, *b);
    case Operation::power:
      return verify_power(step.value, *a, *b);
    case Operation::factorial:
      return verify_factorial(step.value, a->get_ui());
    case Operation::sqrt:
      return verify_root(step.value, step.rest, *a);
    default:  // sums are GMP's, and residues say nothing of a gcd or a modular power
      return;
  }
}

/// The bytes that writing a number takes beside it, for each of its own. Decimal has 2.41 digits a
/// byte, and the rest is a little less than the scratch measured on numbers of 30 to 400 MB.
double output_factor(Format format) {
  return format == Format::decimal ? 11 : format == Format::hex ? 2 : 1;
}

mpz_class read_file_operand(Job& job, std::string_view name, std::size_t offset) {
  try {
    return job.read('@' + std::string(name), "file");
  } catch (const std::system_error& error) {
    const bool ran_on = error.code() == std::errc::no_such_file_or_directory &&
                        name.find_first_of("+*%^!,@") != std::string_view::npos;
    throw ExpressionError(
        NTTMUL_ERROR_ARGUMENT,
        error.what() + std::string(ran_on ? "; put a space after a file's name, or quote it" : ""),
        offset);
  }
}

mpz_class evaluate(const CalcArguments& arguments, Job& job) {
  const Room room = available_memory();
  detail::CalcOptions options{
      .arithmetic = job.arithmetic(),
      .max_bytes = room.bytes,
      .max_bytes_name = room.name,
      .output_factor = output_factor(arguments.to),
      .read = [&](auto name, auto offset) { return read_file_operand(job, name, offset); },
      .starting = [&](Operation operation) { job.begin(phase_of(operation)); }};
  if (arguments.verify) {
    options.verify = verify_step;
  }

  const Text text = decode({"expression", arguments.expression});
  try {
    return detail::calculate(text.content, options);
  } catch (const ExpressionError& error) {
    std::error_code ignored;
    const bool file = text.content == "-" || std::filesystem::exists(text.content, ignored);
    throw error_at(text, error.offset(),
                   error.what() + (file ? "; to read that file, write @" + text.content : ""));
  }
}

}  // namespace

int calc(const CalcArguments& arguments) {
  Job job(arguments);
  job.run([&] { return evaluate(arguments, job); });
  return exit_success;
}

}  // namespace nttmul::command
