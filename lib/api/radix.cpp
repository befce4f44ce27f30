// Integers to and from text, in C++ and C.
#include <array>
#include <cstring>
#include <nttmul/arithmetic.hpp>
#include <string>

#include "api/c_options.hpp"
#include "api/checks.hpp"
#include "arithmetic/from_digits.hpp"
#include "arithmetic/to_digits.hpp"
#include "multiply/mpz_result.hpp"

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

/// Returns the length.
std::size_t write_integer(char* buffer, std::size_t size, int base, mpz_srcptr a,
                          const Options* options) {
  check_pointer(buffer, "the buffer");
  check_pointer(a, "the integer");
  const Radix& radix = Radix::of(size_of_base(base), base < 0);
  const ConstLimbs limbs = limbs_of(a);
  DigitRoom room{buffer, size, mpz_sgn(a) < 0 ? 1U : 0U};
  if (limbs.empty()) {
    char* const digit = room.place(1);
    with_context(options, [](const Context& /*context*/) {});
    *digit = '0';
  } else if (limbs.size() <= (radix.bits() != 0 ? task_limbs : short_write_limbs) &&
             !has_callbacks(options)) {
    to_few_digits(room, limbs, radix);
  } else {
    Context context{active_backend(), options};
    const std::size_t heap_limbs = 8 * limbs.size() + 256;
    if (limbs.size() < context.backend.crossovers.to_digits &&
        size > room.sign + mpz_sizeinbase(a, radix.base()) && gmp_may_serve(context, heap_limbs)) {
      call_gmp(heap_limbs, [&] { mpz_get_str(buffer, base, a); });
      return std::strlen(buffer);
    }
    to_digits(room, limbs, radix, context);
  }
  if (room.sign != 0) buffer[0] = '-';
  buffer[room.length] = '\0';
  return room.length;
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
    if (digits.empty() || !Radix::of(base).is_digit(digits.front())) {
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
  const Radix& radix = Radix::of(numeral.base);
  const std::size_t limbs = limbs_for_digits(numeral.digits.size(), radix);
  if (limbs <= short_read_limbs && !has_callbacks(options)) {
    std::array<Word, short_read_limbs> room;  // NOLINT(*-member-init)
    const Limbs value(room.data(), limbs);
    if (from_few_digits(value, numeral.digits, radix)) {
      MpzResult result(r, limbs, false);
      std::ranges::copy(value, result.limbs().begin());
      return result.commit(numeral.negative);
    }
  }
  MpzResult result(r, limbs, has_callbacks(options));
  const auto used =
      from_digits(result.limbs().data(), numeral.digits, radix, {active_backend(), options});
  if (!used) {
    const auto* const bad = std::ranges::find_if_not(
        numeral.digits, [&](char c) { return radix.is_digit(c) || is_space(c); });
    throw_bad_digit(text, bad - text.data(), numeral.base);
  }
  result.commit(numeral.negative, *used);
}

void read_c_string(mpz_ptr r, const char* text, int base, const Options* options) {
  check_pointer(text, "the text");
  read_integer(r, text, base, options);
}

}  // namespace

std::size_t get_str(char* buffer, std::size_t size, int base, mpz_srcptr a,
                    const Options& options) {
  return write_integer(buffer, size, base, a, &options);
}

std::string get_str(const mpz_class& a, int base, const Options& options) {
  const std::size_t size = mpz_sizeinbase(a.get_mpz_t(), size_of_base(base)) + 2;
  std::string text;
  text.reserve(size);
  prefault(text.data(), size);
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
  return status_with<write_integer>(options, buffer, size, base, a);
}

int nttmul_mpz_set_str(mpz_ptr r, const char* text, int base, const nttmul_options* options) {
  using namespace nttmul;
  return status_with<read_c_string>(options, r, text, base);
}
