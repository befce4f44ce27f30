#include "number.hpp"

#include <array>
#include <climits>
#include <cstddef>
#include <cstring>
#include <filesystem>
#include <initializer_list>
#include <stdexcept>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "verify.hpp"

namespace nttmul::command {
namespace {

constexpr std::size_t max_mpz_bits = std::size_t{INT_MAX - 2} * GMP_NUMB_BITS;

/// A byte's value as a hex digit, or 16.
constexpr auto digit_values = [] {
  std::array<unsigned char, 256> values{};
  values.fill(16);
  for (unsigned char value = 0; value < 16; ++value) {
    values[static_cast<unsigned char>("0123456789abcdef"[value])] = value;
    values[static_cast<unsigned char>("0123456789ABCDEF"[value])] = value;
  }
  return values;
}();

unsigned char digit_value(char byte) { return digit_values[static_cast<unsigned char>(byte)]; }

struct Digits {
  bool negative = false;
  unsigned base = 10;
  std::vector<unsigned char> values;  ///< most significant first, without leading zeros
};

/// number = space* sign? ("0x" "_"?)? run (separator run)* space*, where a run is digit+.
class Scanner {
 public:
  Scanner(const Text& text, Reading reading) : text_(text), reading_(reading) {}

  Digits scan() && {
    skip_spaces();
    if (rest().empty()) {
      fail(0, "there is no number: it is empty");
    }
    digits_.negative = take({"-", "\u2212"});
    if (!digits_.negative) {
      take({"+"});
    }
    if (take({"0x_", "0X_", "0x", "0X"}) || reading_.format == Format::hex) {
      digits_.base = 16;
    }
    digits_.values.reserve(rest().size());
    do {
      take_run();
    } while (take_separator());
    close_group();
    return std::move(digits_);
  }

 private:
  [[nodiscard]] std::string_view rest() const {
    return std::string_view(text_.content).substr(offset_);
  }

  [[nodiscard]] bool at_digit() const {
    return !rest().empty() && digit_value(rest().front()) < digits_.base;
  }

  bool take(std::initializer_list<std::string_view> choices) {
    for (const std::string_view choice : choices) {
      if (rest().starts_with(choice)) {
        offset_ += choice.size();
        return true;
      }
    }
    return false;
  }

  bool skip_spaces() {
    const std::size_t start = offset_;
    while (take({"\n", "\r", " ", "\t", "\f", "\v", "\u00A0", "\u2009", "\u202F", "\u3000"})) {
    }
    return offset_ != start;
  }

  /// bc's continuation lines, and under --join any spaces.
  bool skip_breaks() {
    const std::size_t start = offset_;
    while (take({"\\\r\n", "\\\n", "\\\r"}) || (reading_.join && skip_spaces())) {
    }
    return offset_ != start;
  }

  void take_run() {
    if (!at_digit()) {
      fail_unexpected();
    }
    const std::string_view from = rest();
    const unsigned base = digits_.base;
    std::size_t length = 0;
    while (length < from.size() && digit_value(from[length]) < base) {
      ++length;
    }
    std::string_view run = from.substr(0, length);
    while (digits_.values.empty() && run.starts_with('0')) {
      run.remove_prefix(1);
    }
    digits_.values.resize(digits_.values.size() + run.size());
    unsigned char* out = digits_.values.data() + digits_.values.size() - run.size();
    for (const char digit : run) {
      *out++ = digit_value(digit);
    }
    offset_ += length;
    group_ += length;
  }

  /// False at the end of the text.
  bool take_separator() {
    const std::size_t start = offset_;
    const bool spaces = skip_spaces();
    if (rest().empty()) {
      return false;
    }
    if (spaces && !reading_.join) {
      if (at_digit()) {
        fail(start,
             "digits parted by a space or a line break might be two numbers; "
             "--join reads them as one");
      }
      fail_unexpected();
    }
    skip_breaks();
    if (rest().starts_with(',')) {
      open_group();
    }
    if (take({",", "_"})) {
      skip_breaks();
    }
    return true;
  }

  void open_group() {
    close_group();
    if (digits_.base != 10) {
      fail(offset_, "commas group only decimal digits");
    }
    if (comma_ == no_comma && (group_ > 3 || (group_ == 1 && digits_.values.empty()))) {
      fail(offset_, bad_comma);
    }
    comma_ = offset_;
    group_ = 0;
  }

  void close_group() const {
    if (comma_ != no_comma && group_ != 3) {
      fail(comma_, bad_comma);
    }
  }

  [[noreturn]] void fail(std::size_t offset, std::string_view cause) const {
    throw error_at(text_, offset, cause);
  }

  [[noreturn]] void fail_unexpected() const {
    if (rest().empty()) {
      fail(offset_, "the number breaks off: a digit must follow");
    }
    const char byte = rest().front();
    if (byte == '.') {
      fail(offset_, "'.' begins a fraction, and only integers can be multiplied");
    }
    if ((byte == 'e' || byte == 'E') && group_ != 0 && rest().size() > 1 &&
        std::string_view("+-0123456789").find(rest()[1]) != std::string_view::npos) {
      fail(offset_, "exponents are not read: write all the digits (or, for hex, 0x before them)");
    }
    const std::string found = describe(rest());
    if (digit_value(byte) < 16) {
      fail(offset_, found + " is not a decimal digit; hex needs 0x or --from hex");
    }
    fail(offset_, found + " is not a " + (digits_.base == 10 ? "decimal" : "hex") + " digit");
  }

  static constexpr std::size_t no_comma = std::string_view::npos;
  static constexpr std::string_view bad_comma =
      "this comma does not part groups of three digits, as in 1,234,567";

  const Text& text_;
  Reading reading_;
  std::size_t offset_ = 0;
  std::size_t comma_ = no_comma;  ///< the offset of the latest comma
  std::size_t group_ = 0;         ///< the digits since then, or since the start
  Digits digits_;
};

void check_size(std::size_t bits, const std::string& name) {
  if (bits > max_mpz_bits) {
    throw std::runtime_error(name + ": the number is larger than GMP's integers can be");
  }
}

mpz_class from_digits(const Digits& digits, const std::string& name) {
  mpz_class value;
  const std::size_t count = digits.values.size();
  if (count != 0) {
    const std::size_t bits = digits.base == 16 ? 4 * count : count * 3322 / 1000;  // > log2(10)
    check_size(bits, name);
    mp_limb_t* limbs = mpz_limbs_write(value.get_mpz_t(), bits / GMP_NUMB_BITS + 2);
    const mp_size_t size = mpn_set_str(limbs, digits.values.data(), count, digits.base);
    mpz_limbs_finish(value.get_mpz_t(), digits.negative ? -size : size);
  }
  return value;
}

mpz_class from_bytes(Text bytes) {
  if (bytes.content.empty()) {
    throw error_at(bytes, 0, "there is no number: it is empty");
  }
  check_size(bytes.content.size() * CHAR_BIT, bytes.name);
  // GMP copies whole words many times faster than single bytes.
  const std::size_t words = (bytes.content.size() + sizeof(mp_limb_t) - 1) / sizeof(mp_limb_t);
  bytes.content.resize(words * sizeof(mp_limb_t));
  mpz_class value;
  mpz_import(value.get_mpz_t(), words, -1, sizeof(mp_limb_t), -1, 0, bytes.content.data());
  return value;
}

std::string to_bytes(const mpz_class& value) {
  const std::size_t size = mpz_sizeinbase(value.get_mpz_t(), 256);
  std::string bytes(size + sizeof(mp_limb_t), '\0');
  mpz_export(bytes.data(), nullptr, -1, sizeof(mp_limb_t), -1, 0, value.get_mpz_t());
  bytes.resize(size);
  return bytes;
}

}  // namespace

mpz_class parse_number(Text bytes, Reading reading) {
  if (reading.format == Format::raw) {
    return from_bytes(std::move(bytes));
  }
  const std::string name = bytes.name;
  // A statement of its own, so that the text is freed before the conversion takes its memory.
  const Digits digits = Scanner(decode(std::move(bytes)), reading).scan();
  mpz_class value = from_digits(digits, name);
  if (reading.verify && digits.base == 10) {
    verify_decimal(digits.values, value);
  }
  return value;
}

mpz_class read_operand(const std::string& argument, const std::string& name, Reading reading) {
  if (argument.starts_with('@')) {
    return parse_number(read_file(argument.substr(1)), reading);
  }
  if (reading.format == Format::raw) {
    reading.format = Format::decimal;
  }
  try {
    return parse_number({name, argument}, reading);
  } catch (const std::runtime_error& error) {
    std::error_code ignored;
    const bool file = argument == "-" || std::filesystem::exists(argument, ignored);
    throw std::runtime_error(error.what() + (file ? "; to read that file, write @" + argument
                                                  : "; an operand is an integer or @FILE"));
  }
}

std::string format_number(const mpz_class& value, Format format, bool verify) {
  if (format == Format::raw) {
    return to_bytes(value);
  }
  const int base = format == Format::hex ? 16 : 10;
  std::string text = std::string(value < 0 ? "-" : "") + (base == 16 ? "0x" : "");
  const std::size_t start = text.size();
  mpz_t view;
  mpz_srcptr magnitude =
      mpz_roinit_n(view, mpz_limbs_read(value.get_mpz_t()), mpz_size(value.get_mpz_t()));
  text.resize(start + mpz_sizeinbase(magnitude, base) + 2);
  text.resize(start + std::strlen(mpz_get_str(&text[start], base, magnitude)));
  if (verify && base == 10) {
    verify_decimal({reinterpret_cast<unsigned char*>(&text[start]), text.size() - start}, value);
  }
  text += '\n';
  return text;
}

}  // namespace nttmul::command
