// What `mul` and `calc` share: their options, and the way from a result to the output.
#pragma once

#include <cstddef>
#include <functional>
#include <nttmul/nttmul.hpp>
#include <string>

#include "number.hpp"
#include "progress.hpp"

namespace nttmul::command {

struct JobArguments {
  Format from = Format::decimal;
  Format to = Format::decimal;
  std::string output = "-";
  unsigned threads = 0;    ///< 0 is default_threads()
  std::size_t memory = 0;  ///< 0 is no limit
  bool verify = false;
  bool join = false;
};

/// How the arguments say to read numbers, with warnings shown beside `progress`.
Reading reading_of(const JobArguments& arguments, Progress& progress);

class Job {
 public:
  explicit Job(const JobArguments& arguments);

  /// As read_operand.
  mpz_class read(const std::string& argument, const std::string& name);

  /// The options for all but the conversions, which --memory does not limit.
  [[nodiscard]] Options arithmetic() const;

  void begin(const char* phase) { progress_.begin(phase); }

  /// Opens the output, so that a bad path fails before the work, and writes what `work` returns.
  void run(const std::function<mpz_class()>& work);

 private:
  std::string format(const mpz_class& result);

  JobArguments arguments_;
  Progress progress_;
  Options conversion_;
};

}  // namespace nttmul::command
