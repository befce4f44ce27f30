#include "job.hpp"

#include <stdexcept>

#include "output.hpp"
#include "process.hpp"

namespace nttmul::command {

Reading reading_of(const JobArguments& arguments, Progress& progress) {
  return {.format = arguments.from,
          .join = arguments.join,
          .verify = arguments.verify,
          .warn = [&progress](const std::string& message) { progress.warn(message); }};
}

Job::Job(const JobArguments& arguments)
    : arguments_(arguments),
      conversion_{.threads = arguments.threads != 0 ? arguments.threads : default_threads(),
                  .progress = progress_.callback()} {
  static_cast<void>(backend());  // a bad NTTMUL_BACKEND fails before the work
}

mpz_class Job::read(const std::string& argument, const std::string& name) {
  progress_.begin_reading(argument);
  return read_operand(argument, name, reading_of(arguments_, progress_), conversion_);
}

Options Job::arithmetic() const {
  Options options = conversion_;
  options.memory_limit = arguments_.memory;
  return options;
}

void Job::run(const std::function<mpz_class()>& work) {
  Output output(arguments_.output);
  if (arguments_.verify) {
    output.verify(detail::Checksum::random_primes());
  }
  const std::string bytes = format(work());
  progress_.end();
  output.append(bytes);
  output.commit();
}

std::string Job::format(const mpz_class& result) {
  if (arguments_.to == Format::raw && result < 0) {
    throw std::runtime_error(
        "the result is negative, and raw bytes have no sign; use --to hex or --to gmp");
  }
  release_memory();
  begin("converting");
  return format_number(result, arguments_.to, arguments_.verify, conversion_);
}

}  // namespace nttmul::command
