#include "number_file.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <stdexcept>
#include <typeinfo>
#include <utility>
#include <vector>

#include "file_kind.hpp"
#include "gmp_format.hpp"
#include "input.hpp"
#include "numeral.hpp"
#include "staged/disk/numbers.hpp"
#include "streams.hpp"

namespace nttmul::command {
namespace {

using Part = std::span<unsigned char>;

constexpr std::size_t part_bytes = detail::File::part_bytes;

/// visit(part) for all of a file, in order or wholly reversed. Then it is known to be intact.
template <class Visit>
void read_parts(CheckedFile& file, bool reversed, const Visit& visit) {
  std::vector<unsigned char> buffer(part_bytes);
  const std::size_t size = file.file().size();
  const std::size_t parts = detail::ceil_div(size, part_bytes);
  for (std::size_t i = 0; i < parts; ++i) {
    const std::size_t first = (reversed ? parts - 1 - i : i) * part_bytes;
    const Part part = Part(buffer).first(std::min(part_bytes, size - first));
    file.read(first, std::as_writable_bytes(part));
    if (reversed) {
      std::ranges::reverse(part);
    }
    visit(part);
  }
  file.require_intact();
}

/// Hex digits -> bytes. Their number is not known until the last, so they are first packed in the
/// order of the text.
class HexPacker {
 public:
  explicit HexPacker(const Scratch& scratch) : packed_(scratch.file()) {}

  void append(std::string_view digits) {
    while (!digits.empty()) {
      const std::string_view some = digits.substr(0, 2 * part_bytes - waiting_.size());
      waiting_ += some;
      digits.remove_prefix(some.size());
      if (waiting_.size() == 2 * part_bytes) {
        flush();
      }
    }
  }

  /// Writes the number to an empty file, least significant byte first.
  void finish(CheckedFile& to) {
    // A last digit without a partner is the low half of the first byte, and shifts all the others.
    const bool shifts = waiting_.size() % 2 != 0;
    unsigned char half = shifts ? value_of(waiting_.back()) : 0;
    flush();
    std::size_t written = 0;
    read_parts(*packed_, true, [&](Part part) {
      if (shifts) {
        for (unsigned char& byte : part) {
          half = std::exchange(byte, byte << 4 | half) >> 4;
        }
      }
      to.write(written, std::as_bytes(part));
      written += part.size();
    });
    to.write(written, std::as_bytes(Part(&half, 1)));
  }

 private:
  static unsigned char value_of(unsigned char digit) { return digit % 16 + digit / 64 * 9; }

  void flush() {
    char* const text = waiting_.data();
    const std::size_t count = waiting_.size() / 2;
    for (std::size_t i = 0; i < count; ++i) {
      text[i] = static_cast<char>(value_of(text[2 * i]) << 4 | value_of(text[2 * i + 1]));
    }
    packed_->write(size_, std::as_bytes(std::span(text, count)));
    size_ += count;
    waiting_.clear();
  }

  std::unique_ptr<CheckedFile> packed_;
  std::size_t size_ = 0;
  std::string waiting_;
};

/// Returns whether it is negative.
bool copy_text(CheckedFile& to, const std::string& path, const Reading& reading,
               const Scratch& scratch) {
  TextStream text(path);
  HexPacker packer(scratch);
  const auto take = [&](std::string_view run, int base) {
    if (base == 10) {
      throw std::runtime_error(text.window().name + ": --scratch cannot read decimal, as " +
                               decimal_needs_memory);
    }
    packer.append(run);
  };
  bool negative = false;
  try {
    negative = scan_numeral(text, reading, take).negative;
  } catch (const std::runtime_error& error) {
    // The others are errors of the files, and not of the text.
    if (reading.format != Format::decimal || typeid(error) != typeid(std::runtime_error)) {
      throw;
    }
    throw std::runtime_error(error.what() +
                             std::string("; --scratch reads hex, --from raw and --from gmp"));
  }
  packer.finish(to);
  return negative;
}

/// What tells the kind of a file that has been copied.
struct Copied {
  std::string name;
  std::string head;
  std::size_t size = 0;
};

/// Leaves out the first `skipped` bytes.
Copied copy_stream(CheckedFile& to, const std::string& path, std::size_t skipped) {
  Input input(path);
  Copied copied{input.name(), {}};
  std::vector<char> buffer(part_bytes);
  copied.size = input.read_once(std::span(buffer).first(skipped));
  copied.head.assign(buffer.data(), copied.size);
  while (const std::size_t count = input.read_once(buffer)) {
    copied.head.append(buffer.data(), std::min(count, head_bytes - copied.head.size()));
    to.write(copied.size - skipped, std::as_bytes(std::span(buffer).first(count)));
    copied.size += count;
  }
  return copied;
}

void copy_raw(CheckedFile& to, const std::string& path, const Reading& reading) {
  const auto [name, head, size] = copy_stream(to, path, 0);
  if (size == 0) {
    throw error_at({name, {}}, 0, "there is no number: it is empty");
  }
  if (const auto warning = raw_warning(head, size, name)) {
    reading.warn(*warning);
  }
}

/// Returns whether it is negative.
bool copy_gmp_format(CheckedFile& to, const std::string& path, const Scratch& scratch) {
  const auto high_first = scratch.file();
  const auto [name, head, size] = copy_stream(*high_first, path, gmp_header_bytes);
  const GmpHeader header = check_gmp_file(head, size, name);
  std::size_t written = 0;
  read_parts(*high_first, true, [&](Part part) {
    to.write(written, std::as_bytes(part));
    written += part.size();
  });
  if (written == 0) {
    to.write(0, std::array<std::byte, 1>{});
  }
  return header.negative;
}

void append_hex(Output& output, CheckedFile& magnitude) {
  const auto digit = [](int x) { return static_cast<char>(x + (x < 10 ? '0' : 'a' - 10)); };
  std::string text;
  read_parts(magnitude, true, [&](Part part) {
    const bool leading_zero = text.empty() && part.front() < 16;
    text.resize(2 * part.size());
    char* const digits = text.data();
    for (std::size_t i = 0; i < part.size(); ++i) {
      const unsigned char byte = part[i];
      digits[2 * i] = digit(byte >> 4);
      digits[2 * i + 1] = digit(byte & 15);
    }
    output.append(std::string_view(text).substr(leading_zero ? 1 : 0));
  });
}

}  // namespace

NumberFile open_operand(const std::string& argument, const std::string& name,
                        const Reading& reading, const Scratch& scratch) {
  const std::string path = argument.starts_with('@') ? argument.substr(1) : "";
  require_inherited(path);
  std::error_code unknown;
  if (reading.format == Format::raw && path != "-" &&
      std::filesystem::is_regular_file(path, unknown)) {
    NumberFile number{detail::File::to_read(path), nullptr};
    if (const auto warning = raw_warning(number.magnitude())) {
      reading.warn(*warning);
    }
    return number;
  }
  NumberFile number{{}, scratch.file()};
  if (!argument.starts_with('@')) {
    const mpz_class value = read_operand(argument, name, reading);
    const std::string bytes = format_number(value, Format::raw);
    number.copy->write(0, std::as_bytes(std::span(bytes)));
    number.negative = value < 0;
  } else if (reading.format == Format::raw) {
    copy_raw(*number.copy, path, reading);
  } else if (reading.format == Format::gmp) {
    number.negative = copy_gmp_format(*number.copy, path, scratch);
  } else {
    number.negative = copy_text(*number.copy, path, reading, scratch);
  }
  return number;
}

void append_number(Output& output, CheckedFile& magnitude, bool negative, Format format) {
  const auto append = [&](Part part) {
    output.append({reinterpret_cast<const char*>(part.data()), part.size()});
  };
  if (format == Format::raw) {
    return read_parts(magnitude, false, append);
  }
  if (format == Format::gmp) {
    const std::size_t bytes = detail::significant_bytes(magnitude.file());
    output.append(write_gmp_header({bytes, negative}));
    return read_parts(magnitude, true, [&](Part part) { append(bytes == 0 ? Part() : part); });
  }
  output.append(negative ? "-0x" : "0x");
  append_hex(output, magnitude);
  output.append("\n");
}

}  // namespace nttmul::command
