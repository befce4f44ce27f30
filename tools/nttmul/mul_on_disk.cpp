// nttmul mul --scratch
#include <algorithm>
#include <array>
#include <nttmul/nttmul.hpp>
#include <optional>
#include <stdexcept>

#include "commands.hpp"
#include "gmp_format.hpp"
#include "memory.hpp"
#include "number_file.hpp"
#include "process.hpp"
#include "staged/disk/disk.hpp"
#include "staged/disk/numbers.hpp"

namespace nttmul::command {
namespace {

using detail::File;

std::size_t least_product_bytes(NumberFile& a, NumberFile& b) {
  const std::size_t x = detail::significant_bytes(a.magnitude());
  const std::size_t y = detail::significant_bytes(b.magnitude());
  return x == 0 || y == 0 ? 0 : x + y - 1;
}

/// Of the raw copy of an operand that is a file in another format; otherwise 0.
std::size_t expected_bytes(const std::string& argument, Format format) {
  return format == Format::raw ? 0 : file_bytes(argument) / (is_text(format) ? 2 : 1);
}

class DiskJob {
 public:
  explicit DiskJob(const MulArguments& arguments)
      : arguments_(arguments),
        scratch_{arguments.scratch.value_or("")},
        residues_(File::scratch(scratch_.directory)),
        output_(arguments.output, scratch_.directory),
        options_{.threads = arguments.threads != 0 ? arguments.threads : default_threads()} {
    if (arguments.verify) {
      output_.verify(scratch_.moduli);
    }
  }

  void run() {
    try {
      check_room_for_copies();
      NumberFile a = open(arguments_.a, "first operand");
      std::optional<NumberFile> other;
      if (!is_square()) {
        other.emplace(open(arguments_.b, "second operand"));
      }
      write_product(a, other ? *other : a);
    } catch (const Error& error) {
      if (error.status() != NTTMUL_ERROR_MEMORY_LIMIT) {
        throw;
      }
      throw std::runtime_error(error.what() + std::string("; the limit is set by ") + limit_name_);
    }
    output_.commit();
  }

 private:
  [[nodiscard]] bool is_square() const { return arguments_.a == arguments_.b; }
  [[nodiscard]] bool writes_directly() {
    return arguments_.to == Format::raw && output_.file() != nullptr;
  }

  [[nodiscard]] std::size_t output_bytes(std::size_t product_bytes) const {
    if (is_text(arguments_.to)) {
      return 2 * product_bytes + sizeof "-0x";
    }
    return product_bytes + (arguments_.to == Format::gmp ? gmp_header_bytes : 0);
  }

  /// With what --memory asks for, or the default, within what the process may have.
  detail::Context context(std::size_t product_bytes) {
    Room limit{arguments_.memory, "--memory"};
    if (limit.bytes == 0) {
      limit = {std::min(detail::default_disk_memory(product_bytes), physical_memory().bytes / 2),
               "the default of --memory"};
    }
    Room room = available_memory();
    // The threads' stacks take address space that they do not touch.
    room.bytes -= std::min(room.bytes / 4, (options_.threads + std::size_t{4}) << 20);
    limit = room.bytes < limit.bytes ? room : limit;
    options_.memory_limit = std::max<std::size_t>(limit.bytes, 1);
    limit_name_ = limit.name;
    return {detail::active_backend(), &options_};
  }

  /// Copying operands takes long, so the memory and the space are first checked by the files'
  /// sizes.
  void check_room_for_copies() {
    const std::size_t a = expected_bytes(arguments_.a, arguments_.from);
    const std::size_t b = expected_bytes(arguments_.b, arguments_.from);
    if (a + b == 0) {
      return;
    }
    const std::size_t bytes = disk_scratch_bytes(a, b, is_square(), context(a + b)) +
                              (is_square() ? a : a + b) + (writes_directly() ? 0 : a + b);
    File* const out = output_.file();
    File::require_space(
        {{residues_, bytes},
         {out != nullptr ? *out : residues_, out != nullptr ? output_bytes(a + b) : 0}});
  }

  NumberFile open(const std::string& argument, const std::string& name) {
    progress_.begin_reading(argument);
    return open_operand(argument, name, reading_of(arguments_, progress_), scratch_);
  }

  void write_product(NumberFile& a, NumberFile& b) {
    const std::size_t least_bytes = least_product_bytes(a, b);
    const bool negative = a.negative != b.negative && least_bytes != 0;
    require_printable_product(arguments_.to, negative, least_bytes);
    if (writes_directly()) {
      output_.was_written(multiply(*output_.file(), a, b));
      return progress_.begin("writing");
    }
    if (output_.file() != nullptr) {
      File::reserve({{*output_.file(), output_bytes(a.magnitude().size() + b.magnitude().size())}});
    }
    const auto product = scratch_.file();
    product->was_written(multiply(product->file(), a, b));
    residues_.resize(0);
    if (output_.file() != nullptr) {
      progress_.begin("writing");
    } else {
      progress_.end();  // the result may go to the same terminal
    }
    append_number(output_, *product, negative, arguments_.to);
  }

  CheckedFile::Residues multiply(File& result, NumberFile& a, NumberFile& b) {
    constexpr std::array stages{"pass 1 of 3, transforming", "pass 2 of 3, multiplying",
                                "pass 3 of 3, recombining", "multiplying"};
    progress_.begin("multiplying");
    options_.progress = progress_.job_callback();
    const auto residues = multiply_on_disk(
        {result, a.magnitude(), b.magnitude(), residues_, scratch_.moduli,
         [&](detail::Stage stage) { progress_.rename(stages.at(static_cast<int>(stage))); }},
        context(a.magnitude().size() + b.magnitude().size()));
    check_copy(a, residues.a);
    if (&b != &a) {
      check_copy(b, residues.b);
    }
    return residues.product;
  }

  static void check_copy(NumberFile& operand, const std::optional<CheckedFile::Residues>& read) {
    if (operand.copy && read) {
      operand.copy->was_read(*read);
      operand.copy->require_intact();
    }
  }

  const MulArguments& arguments_;
  Scratch scratch_;
  File residues_;
  Output output_;
  Progress progress_;
  Options options_;
  const char* limit_name_ = "";
};

}  // namespace

int mul_on_disk(const MulArguments& arguments) {
  if (arguments.to == Format::decimal) {
    throw std::runtime_error(std::string("--scratch cannot write decimal, the default, as ") +
                             decimal_needs_memory + "; use --to raw or --to hex, or --to gmp");
  }
  static_cast<void>(backend());  // a bad NTTMUL_BACKEND fails before the work
  share_one_heap();
  DiskJob(arguments).run();
  return exit_success;
}

}  // namespace nttmul::command
