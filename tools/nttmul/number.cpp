#include "number.hpp"

#include <algorithm>
#include <climits>
#include <cstddef>
#include <filesystem>
#include <nttmul/arithmetic.hpp>
#include <stdexcept>
#include <string_view>
#include <system_error>
#include <utility>

#include "file_kind.hpp"
#include "gmp_format.hpp"
#include "numeral.hpp"
#include "verify.hpp"

namespace nttmul::command {
namespace {

constexpr std::size_t max_mpz_bits = std::size_t{INT_MAX - 2} * GMP_NUMB_BITS;

/// Without leading zeros. One run of them stays where it is in the text; more are copied together.
struct Digits {
  Numeral numeral;
  std::string_view first_run;
  std::string joined;

  [[nodiscard]] std::string_view all() const { return joined.empty() ? first_run : joined; }
};

Digits scan(const Text& text, const Reading& reading) {
  Digits digits;
  digits.numeral = scan_numeral(text, reading, [&](std::string_view run, int /*base*/) {
    if (digits.first_run.empty()) {
      digits.first_run = run;
      return;
    }
    if (digits.joined.empty()) {
      reserve_large(digits.joined, text.content.size());
      digits.joined += digits.first_run;
    }
    digits.joined += run;
  });
  return digits;
}

void check_size(std::size_t bits, const std::string& name) {
  if (bits > max_mpz_bits) {
    throw Error(NTTMUL_ERROR_TOO_LARGE, name + ": the number is larger than GMP's integers can be");
  }
}

mpz_class from_digits(const Digits& digits, const std::string& name, const Options& options) {
  mpz_class value;
  if (const std::size_t count = digits.all().size(); count != 0) {
    check_size(digits.numeral.base == 16 ? 4 * count : count * 3322 / 1000, name);  // > log2(10)
    set_str(value.get_mpz_t(), digits.all(), digits.numeral.base, options);
  }
  if (digits.numeral.negative) {
    value = -value;
  }
  return value;
}

mpz_class from_text(Text bytes, const Reading& reading, const Options& options) {
  Text text = decode(std::move(bytes));
  const Digits digits = scan(text, reading);
  if (!digits.joined.empty()) {
    std::string().swap(text.content);  // freed before the conversion takes its memory
  }
  mpz_class value = from_digits(digits, text.name, options);
  if (reading.verify && digits.numeral.base == 10) {
    verify_decimal(digits.all(), value);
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

mpz_class from_gmp_format(Text bytes) {
  const GmpHeader header = check_gmp_file(bytes.content, bytes.content.size(), bytes.name);
  if (header.bytes == 0) {
    return 0;
  }
  std::ranges::reverse(bytes.content);
  bytes.content.resize(header.bytes);
  mpz_class value = from_bytes(std::move(bytes));
  if (header.negative) {
    value = -value;
  }
  return value;
}

std::string to_bytes(const mpz_class& value) {
  const std::size_t size = mpz_sizeinbase(value.get_mpz_t(), 256);
  std::string bytes;
  reserve_large(bytes, size + sizeof(mp_limb_t));  // also room for a header
  bytes.resize(size + sizeof(mp_limb_t));
  mpz_export(bytes.data(), nullptr, -1, sizeof(mp_limb_t), -1, 0, value.get_mpz_t());
  bytes.resize(size);
  return bytes;
}

std::string to_gmp_format(const mpz_class& value) {
  const std::size_t size = value == 0 ? 0 : mpz_sizeinbase(value.get_mpz_t(), 256);
  const std::string header = write_gmp_header({size, value < 0});
  std::string bytes = to_bytes(value);
  bytes.resize(size);
  bytes.append(header.rbegin(), header.rend());
  std::ranges::reverse(bytes);
  return bytes;
}

}  // namespace

mpz_class parse_number(Text bytes, const Reading& reading, const Options& options) {
  if (reading.format == Format::raw) {
    if (const auto warning = raw_warning(bytes.content, bytes.content.size(), bytes.name)) {
      reading.warn(*warning);
    }
    return from_bytes(std::move(bytes));
  }
  if (reading.format == Format::gmp) {
    return from_gmp_format(std::move(bytes));
  }
  const bool suits_gmp = matches_gmp_header(bytes.content, bytes.content.size());
  try {
    return from_text(std::move(bytes), reading, options);
  } catch (const std::runtime_error& error) {
    if (!suits_gmp) {
      throw;
    }
    throw std::runtime_error(
        error.what() +
        std::string("; it looks like the output of mpz_out_raw, which --from gmp reads"));
  }
}

mpz_class read_operand(const std::string& argument, const std::string& name, const Reading& reading,
                       const Options& options) {
  if (argument.starts_with('@')) {
    return parse_number(read_file(argument.substr(1)), reading, options);
  }
  Reading as_text = reading;
  as_text.format = is_text(reading.format) ? reading.format : Format::decimal;
  try {
    return parse_number({name, argument}, as_text, options);
  } catch (const std::runtime_error& error) {
    std::error_code ignored;
    const bool file = argument == "-" || std::filesystem::exists(argument, ignored);
    throw std::runtime_error(error.what() + (file ? "; to read that file, write @" + argument
                                                  : "; an operand is an integer or @FILE"));
  }
}

std::string format_number(const mpz_class& value, Format format, bool verify,
                          const Options& options) {
  if (!is_text(format)) {
    return format == Format::raw ? to_bytes(value) : to_gmp_format(value);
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
