#include "number.hpp"

#include <algorithm>
#include <climits>
#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <nttmul/arithmetic.hpp>
#include <stdexcept>
#include <string_view>
#include <system_error>
#include <utility>

#include "verify.hpp"

namespace nttmul::command {
namespace {

constexpr std::size_t max_mpz_bits = std::size_t{INT_MAX - 2} * GMP_NUMB_BITS;

constexpr bool is_digit(char byte, int base) {
  const auto within = [](int offset, int count) {
    return static_cast<unsigned char>(offset) < count;
  };
  return within(byte - '0', 10) || (base == 16 && within((byte | 0x20) - 'a', 6));
}

/// How many digits the text starts with. A block has no early exit, so that it is vectorised.
template <int base>
std::size_t count_digits(std::string_view text) {
  constexpr std::size_t block = 32;
  std::size_t count = 0;
  for (; count + block <= text.size(); count += block) {
    unsigned char others = 0;
    for (std::size_t i = 0; i < block; ++i) {
      others |= is_digit(text[count + i], base) ? 0 : 1;
    }
    if (others != 0) {
      break;
    }
  }
  while (count < text.size() && is_digit(text[count], base)) {
    ++count;
  }
  return count;
}

/// Without leading zeros. One run of them stays where it is in the text; more are copied together.
struct Digits {
  bool negative = false;
  int base = 10;
  std::string_view first_run;
  std::string joined;

  [[nodiscard]] std::string_view all() const { return joined.empty() ? first_run : joined; }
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
    return !rest().empty() && is_digit(rest().front(), digits_.base);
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
    const std::size_t length = digits_.base == 10 ? count_digits<10>(from) : count_digits<16>(from);
    const std::string_view run = from.substr(0, length);
    if (digits_.first_run.empty()) {
      digits_.first_run = run.substr(std::min(run.find_first_not_of('0'), length));
    } else {
      if (digits_.joined.empty()) {
        reserve_large(digits_.joined, digits_.first_run.size() + from.size());
        digits_.joined += digits_.first_run;
      }
      digits_.joined += run;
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
    if (comma_ == no_comma && (group_ > 3 || (group_ == 1 && digits_.first_run.empty()))) {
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
    if (is_digit(byte, 16)) {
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

mpz_class from_digits(const Digits& digits, const std::string& name, const Options& options) {
  mpz_class value;
  if (const std::size_t count = digits.all().size(); count != 0) {
    check_size(digits.base == 16 ? 4 * count : count * 3322 / 1000, name);  // > log2(10)
    set_str(value.get_mpz_t(), digits.all(), digits.base, options);
  }
  if (digits.negative) {
    value = -value;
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
  std::string bytes;
  reserve_large(bytes, size + sizeof(mp_limb_t));
  bytes.resize(size + sizeof(mp_limb_t));
  mpz_export(bytes.data(), nullptr, -1, sizeof(mp_limb_t), -1, 0, value.get_mpz_t());
  bytes.resize(size);
  return bytes;
}

}  // namespace

mpz_class parse_number(Text bytes, Reading reading, const Options& options) {
  if (reading.format == Format::raw) {
    return from_bytes(std::move(bytes));
  }
  Text text = decode(std::move(bytes));
  const Digits digits = Scanner(text, reading).scan();
  if (!digits.joined.empty()) {
    std::string().swap(text.content);  // freed before the conversion takes its memory
  }
  mpz_class value = from_digits(digits, text.name, options);
  if (reading.verify && digits.base == 10) {
    verify_decimal(digits.all(), value);
  }
  return value;
}

mpz_class read_operand(const std::string& argument, const std::string& name, Reading reading,
                       const Options& options) {
  if (argument.starts_with('@')) {
    return parse_number(read_file(argument.substr(1)), reading, options);
  }
  if (reading.format == Format::raw) {
    reading.format = Format::decimal;
  }
  try {
    return parse_number({name, argument}, reading, options);
  } catch (const std::runtime_error& error) {
    std::error_code ignored;
    const bool file = argument == "-" || std::filesystem::exists(argument, ignored);
    throw std::runtime_error(error.what() + (file ? "; to read that file, write @" + argument
                                                  : "; an operand is an integer or @FILE"));
  }
}

std::string format_number(const mpz_class& value, Format format, bool verify,
                          const Options& options) {
  if (format == Format::raw) {
    return to_bytes(value);
  }
  const int base = format == Format::hex ? 16 : 10;
  std::string text = std::string(value < 0 ? "-" : "") + (base == 16 ? "0x" : "");
  const std::size_t start = text.size();
  mpz_t view;
  mpz_srcptr magnitude =
      mpz_roinit_n(view, mpz_limbs_read(value.get_mpz_t()), mpz_size(value.get_mpz_t()));
  const std::size_t room = start + mpz_sizeinbase(magnitude, base) + 2;
  reserve_large(text, room);
  text.resize(room);
  text.resize(start + get_str(&text[start], text.size() - start, base, magnitude, options));
  if (verify && base == 10) {
    verify_decimal(std::string_view(text).substr(start), value);
  }
  text += '\n';
  return text;
}

}  // namespace nttmul::command
