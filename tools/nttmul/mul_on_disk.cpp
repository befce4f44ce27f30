// nttmul mul --scratch
#include <algorithm>
#include <array>
#include <nttmul/nttmul.hpp>
#include <optional>
#include <stdexcept>

#include "commands.hpp"
#include "memory.hpp"
#include "number_file.hpp"
#include "process.hpp"
#include "staged/disk/disk.hpp"
#include "staged/disk/numbers.hpp"

namespace nttmul::command {
namespace {

using detail::File;

std::size_t bytes_of(const NumberFile& number) { return number.magnitude.status().st_size; }

bool is_zero(NumberFile& number) {
  return detail::significant_bytes(number.magnitude, bytes_of(number)) == 0;
}

/// What --memory asks for, or the default, within what the process may have.
Room memory_for(std::size_t asked, std::size_t product_bytes, unsigned threads) {
  Room room = available_memory();
  // The threads' stacks take address space that they do not touch.
  room.bytes -= std::min(room.bytes / 2, (threads + std::size_t{4}) << 20);
  if (asked != 0) {
    return asked <= room.bytes ? Room{asked, "--memory"} : room;
  }
  return {std::min(detail::default_disk_memory(product_bytes), room.bytes / 2), "--memory"};
}

void multiply(File& result, NumberFile& a, NumberFile& b, File& scratch,
              const MulArguments& arguments, Progress& progress) {
  const unsigned threads = arguments.threads != 0 ? arguments.threads : default_threads();
  const Room room = memory_for(arguments.memory, bytes_of(a) + bytes_of(b), threads);
  const Options options{.threads = threads,
                        .memory_limit = std::max<std::size_t>(room.bytes, 1),
                        .progress = progress.job_callback()};
  constexpr std::array stages{"pass 1 of 3, transforming", "pass 2 of 3, multiplying",
                              "pass 3 of 3, recombining", "multiplying"};
  try {
    multiply_on_disk(
        result, a.magnitude, b.magnitude, scratch, {detail::active_backend(), &options},
        [&](detail::Stage stage) { progress.rename(stages.at(static_cast<int>(stage))); });
  } catch (const Error& error) {
    if (error.status() != NTTMUL_ERROR_MEMORY_LIMIT) {
      throw;
    }
    throw std::runtime_error(error.what() + std::string("; the limit is set by ") + room.name);
  }
}

}  // namespace

int mul_on_disk(const MulArguments& arguments) {
  if (arguments.to == Format::decimal) {
    throw std::runtime_error(std::string("--scratch cannot write decimal, as ") +
                             decimal_needs_memory + "; use --to raw or --to hex");
  }
  static_cast<void>(backend());  // a bad NTTMUL_BACKEND fails before the work
  share_one_heap();
  const std::filesystem::path directory = *arguments.scratch;
  File scratch = File::scratch(directory);
  Output output(arguments.output);
  Progress progress;
  const auto open = [&](const std::string& argument, const std::string& name) {
    progress.begin_reading(argument);
    return open_operand(argument, name, {arguments.from, arguments.join}, directory);
  };
  NumberFile a = open(arguments.a, "first operand");
  std::optional<NumberFile> other;
  if (arguments.b != arguments.a) {
    other.emplace(open(arguments.b, "second operand"));
  }
  NumberFile& b = other ? *other : a;
  const bool negative = a.negative != b.negative && !is_zero(a) && !is_zero(b);
  require_printable_product(arguments.to, negative);

  progress.begin("multiplying");
  if (arguments.to == Format::raw && output.file() != nullptr) {
    multiply(*output.file(), a, b, scratch, arguments, progress);
    progress.begin("writing");
  } else {
    if (output.file() != nullptr) {
      File::reserve({{*output.file(), 2 * (bytes_of(a) + bytes_of(b)) + sizeof "-0x"}});
    }
    NumberFile product{File::scratch(directory), negative};
    multiply(product.magnitude, a, b, scratch, arguments, progress);
    scratch.resize(0);
    if (output.file() != nullptr) {
      progress.begin("writing");
    } else {
      progress.end();  // the result may go to the same terminal
    }
    append_number(output, product, arguments.to);
  }
  output.commit();
  return exit_success;
}

}  // namespace nttmul::command
