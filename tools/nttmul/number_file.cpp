#include "number_file.hpp"

#include <algorithm>
#include <span>
#include <stdexcept>
#include <vector>

#include "input.hpp"
#include "numeral.hpp"

namespace nttmul::command {
namespace {

using detail::File;
using Bytes = std::vector<unsigned char>;

constexpr std::size_t part_bytes = std::size_t{128} << 10;

std::size_t size_of(const File& file) { return static_cast<std::size_t>(file.status().st_size); }

/// visit(first, bytes) for each part of a file, from the last to the first.
template <class Visit>
void read_backwards(File& file, const Visit& visit) {
  Bytes buffer(part_bytes);
  for (std::size_t end = size_of(file); end != 0;) {
    const std::size_t first = (end - 1) / part_bytes * part_bytes;
    const std::span part = std::span(buffer).first(end - first);
    file.read(first, std::as_writable_bytes(part));
    std::ranges::reverse(part);
    visit(first, part);
    end = first;
  }
}

/// Hex digits -> bytes. Their number is not known until the last, so they are first packed in the
/// order of the text.
class HexPacker {
 public:
  explicit HexPacker(const std::filesystem::path& scratch) : packed_(File::scratch(scratch)) {
    waiting_.reserve(2 * part_bytes);
  }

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
  void finish(File& to) {
    if (waiting_.empty() && size_ == 0) {
      waiting_ = "0";
    }
    const bool odd = waiting_.size() % 2 != 0;
    if (odd) {
      waiting_ += '0';
    }
    flush();
    read_backwards(packed_, [&](std::size_t first, std::span<unsigned char> part) {
      if (odd) {
        unsigned char above = 0;
        if (first != 0) {
          packed_.read(first - 1, std::as_writable_bytes(std::span(&above, 1)));
        }
        for (std::size_t i = 0; i + 1 < part.size(); ++i) {
          part[i] = part[i] >> 4 | part[i + 1] << 4;
        }
        part.back() = part.back() >> 4 | above << 4;
      }
      to.write(size_ - first - part.size(), std::as_bytes(part));
    });
  }

 private:
  void flush() {
    const auto value = [](unsigned char digit) { return digit % 16 + digit / 64 * 9; };
    const std::span bytes(waiting_.data(), waiting_.size() / 2);
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      bytes[i] =
          static_cast<char>(value(bytes.data()[2 * i]) << 4 | value(bytes.data()[2 * i + 1]));
    }
    packed_.write(size_, std::as_bytes(bytes));
    size_ += bytes.size();
    waiting_.clear();
  }

  File packed_;
  std::size_t size_ = 0;
  std::string waiting_;
};

NumberFile from_text(const std::string& path, Reading reading,
                     const std::filesystem::path& scratch) {
  TextStream text(path);
  HexPacker packer(scratch);
  const Numeral numeral = scan_numeral(text, reading, [&](std::string_view run, int base) {
    if (base == 10) {
      throw std::runtime_error(text.window().name + ": --scratch cannot read decimal, as " +
                               decimal_needs_memory + "; use --from raw or --from hex");
    }
    packer.append(run);
  });
  NumberFile number{File::scratch(scratch), numeral.negative};
  packer.finish(number.magnitude);
  return number;
}

NumberFile from_stream(const std::string& path, const std::filesystem::path& scratch) {
  Input input(path);
  NumberFile number{File::scratch(scratch)};
  std::vector<char> buffer(part_bytes);
  std::size_t size = 0;
  while (const std::size_t count = input.read_once(buffer)) {
    number.magnitude.write(size, std::as_bytes(std::span(buffer).first(count)));
    size += count;
  }
  if (size == 0) {
    throw error_at({input.name(), {}}, 0, "there is no number: it is empty");
  }
  return number;
}

void append_hex(Output& output, NumberFile& number) {
  output.append(number.negative ? "-0x" : "0x");
  const auto digit = [](unsigned char x) {
    return static_cast<char>(x + (x < 10 ? '0' : 'a' - 10));
  };
  std::string text;
  read_backwards(number.magnitude, [&](std::size_t /*first*/, std::span<unsigned char> part) {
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
  output.append("\n");
}

}  // namespace

NumberFile open_operand(const std::string& argument, const std::string& name, Reading reading,
                        const std::filesystem::path& scratch) {
  if (!argument.starts_with('@')) {
    const mpz_class value = read_operand(argument, name, reading);
    const std::string bytes = format_number(value, Format::raw);
    NumberFile number{File::scratch(scratch), value < 0};
    number.magnitude.write(0, std::as_bytes(std::span(bytes)));
    return number;
  }
  const std::string path = argument.substr(1);
  if (reading.format != Format::raw) {
    return from_text(path, reading, scratch);
  }
  std::error_code unknown;
  if (path != "-" && std::filesystem::is_regular_file(path, unknown)) {
    return {File::to_read(path)};
  }
  return from_stream(path, scratch);
}

void append_number(Output& output, NumberFile& number, Format format) {
  if (format == Format::hex) {
    return append_hex(output, number);
  }
  std::string part;
  for (std::size_t first = 0, size = size_of(number.magnitude); first < size;
       first += part.size()) {
    part.resize(std::min(part_bytes, size - first));
    number.magnitude.read(first, std::as_writable_bytes(std::span(part)));
    output.append(part);
  }
}

}  // namespace nttmul::command
