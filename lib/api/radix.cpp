// Integers to and from text, in C++ and C.
#include <array>
#include <cstring>
#include <nttmul/arithmetic.hpp>
#include <string>

#include "api/c_options.hpp"
#include "api/mpz_result.hpp"
#include "arithmetic/from_digits.hpp"
#include "arithmetic/to_digits.hpp"

namespace nttmul {
namespace {

using namespace detail;

[[noreturn]] void throw_bad_base(int base, const char* allowed) {
  throw Error(NTTMUL_ERROR_ARGUMENT,
              "the base " + std::to_string(base) + " is not from 2 to 62, or " + allowed);
}

/// As in GMP, -1, 0 and 1 stand for 10.
int size_of_base(int base) {
  if (base < -36 || base > max_base) throw_bad_base(base, "from -2 to -36");
  return std::abs(base) < 2 ? 10 : std::abs(base);
}

void check_buffer(std::size_t size, std::size_t length, const char* qualifier) {
  if (size > length) return;
  throw Error(NTTMUL_ERROR_BUFFER, "the buffer of " + std::to_string(size) +
                                       " bytes is too short: the text needs " + qualifier +
                                       std::to_string(length + 1) + ", with its null character");
}

/// Returns the length, or `never` if GMP wrote the text.
std::size_t write_integer(char* buffer, std::size_t size, int base, mpz_srcptr a,
                          const Options* options) {
  check_pointer(buffer, "the buffer");
  check_pointer(a, "the integer");
  const int radix = size_of_base(base);
  const Context context{active_backend(), options};
  const ConstLimbs limbs = limbs_of(a);
  const std::size_t sign = mpz_sgn(a) < 0 ? 1 : 0;
  const auto fits = [&] {
    return size > 64 * limbs.size() + 2 || size > mpz_sizeinbase(a, radix) + sign;
  };
  if (limbs.size() < context.backend.crossovers.to_digits && fits() &&
      gmp_may_serve(context, limbs.size() <= always_gmp_limbs ? 0 : 8 * limbs.size() + 256)) {
    mpz_get_str(buffer, base, a);
    return never;
  }

  // mpz_sizeinbase may be one too large.
  check_buffer(size, sign + std::max<std::size_t>(mpz_sizeinbase(a, radix) - 1, 1), "at least ");
  std::size_t length = 1;
  if (limbs.empty()) {
    with_context(options, [](const Context& /*context*/) {});
    buffer[0] = '0';
  } else {
    const auto room = [&](std::size_t digits) {
      length = sign + digits;
      check_buffer(size, length, "");
      return buffer + sign;
    };
    to_digits(std::cref(room), limbs, Radix(radix, base < 0), context);
  }
  if (sign != 0) buffer[0] = '-';
  buffer[length] = '\0';
  return length;
}

[[noreturn]] void throw_bad_digit(std::string_view text, std::size_t offset, int base) {
  std::string found = "the end of the text";
  if (offset < text.size()) {
    const auto c = static_cast<Byte>(text[offset]);
    found = c >= ' ' && c <= '~' ? std::string{'\'', text[offset], '\''}
                                 : "the byte " + std::to_string(c);
  }
  throw DigitError("expected a digit of base " + std::to_string(base) + " at offset " +
                       std::to_string(offset) + ", found " + found,
                   offset);
}

/// The parts of a number in GMP's grammar. A digit comes first, before any prefix.
struct Numeral {
  bool negative = false;
  int base = 10;
  std::string_view digits;  ///< without leading zeros or white space at the ends; not yet checked

  Numeral(std::string_view text, int given_base) : base(given_base == 0 ? 10 : given_base) {
    if (base < 2 || base > max_base) throw_bad_base(base, "0");
    digits = text;
    const auto skip = [&](auto matches) {
      const bool found = !digits.empty() && matches(digits.front());
      if (found) digits.remove_prefix(1);
      return found;
    };
    const auto accept = [&](char one, char other) {
      return skip([=](char c) { return c == one || c == other; });
    };
    while (skip(is_space)) continue;
    negative = accept('-', '-');
    if (digits.empty() || !Radix(base).is_digit(digits.front())) {
      throw_bad_digit(text, text.size() - digits.size(), base);
    }
    if (given_base == 0 && accept('0', '0'))
      base = accept('x', 'X') ? 16 : accept('b', 'B') ? 2 : 8;
    while (accept('0', '0') || skip(is_space)) continue;
    while (!digits.empty() && is_space(digits.back())) digits.remove_suffix(1);
  }
};

void read_integer(mpz_ptr r, std::string_view text, int base, const Options* options) {
  check_pointer(r, "the result");
  const Numeral numeral(text, base);
  const Radix radix(numeral.base);
  const Context context{active_backend(), options};
  const std::size_t limbs = limbs_for_digits(numeral.digits.size(), radix);
  if (limbs <= short_number_limbs && !has_callbacks(options)) {
    std::array<Word, short_number_limbs> room;  // NOLINT(*-member-init)
    const Limbs value(room.data(), limbs);
    if (from_few_digits(value, numeral.digits, radix)) {
      MpzResult result(r, limbs, false);
      std::ranges::copy(value, result.limbs().begin());
      return result.commit(numeral.negative);
    }
  }
  MpzResult result(r, limbs, has_callbacks(options));
  if (!from_digits(result.limbs(), numeral.digits, radix, context)) {
    const auto* const bad = std::ranges::find_if_not(
        numeral.digits, [&](char c) { return radix.is_digit(c) || is_space(c); });
    throw_bad_digit(text, bad - text.data(), numeral.base);
  }
  result.commit(numeral.negative);
}

}  // namespace

std::size_t get_str(char* buffer, std::size_t size, int base, mpz_srcptr a,
                    const Options& options) {
  const std::size_t length = write_integer(buffer, size, base, a, &options);
  return length == never ? std::strlen(buffer) : length;
}

std::string get_str(const mpz_class& a, int base, const Options& options) {
  const std::size_t size = mpz_sizeinbase(a.get_mpz_t(), size_of_base(base)) + 2;
  std::string text;
  text.reserve(size);
  prefer_huge_pages(text.data(), size);
  text.resize(size);
  text.resize(get_str(text.data(), size, base, a.get_mpz_t(), options));
  return text;
}

void set_str(mpz_ptr r, std::string_view text, int base, const Options& options) {
  read_integer(r, text, base, &options);
}

mpz_class set_str(std::string_view text, int base, const Options& options) {
  mpz_class r;
  read_integer(r.get_mpz_t(), text, base, &options);
  return r;
}

}  // namespace nttmul

int nttmul_mpz_get_str(char* buffer, size_t size, int base, mpz_srcptr a,
                       const nttmul_options* options) {
  using namespace nttmul;
  return status_with(options,
                     [=](const Options* with) { write_integer(buffer, size, base, a, with); });
}

int nttmul_mpz_set_str(mpz_ptr r, const char* text, int base, const nttmul_options* options) {
  using namespace nttmul;
  return status_with(options, [=](const Options* with) {
    check_pointer(text, "the text");
    read_integer(r, text, base, with);
  });
}
