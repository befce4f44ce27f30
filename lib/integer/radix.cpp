// Integers to and from text.
#include <array>
#include <cstring>
#include <nttmul/arithmetic.hpp>
#include <string>

#include "arithmetic/from_digits.hpp"
#include "arithmetic/to_digits.hpp"
#include "integer/integer.hpp"

namespace nttmul::detail::integer {
namespace {

[[noreturn]] void throw_bad_base(int base, const char* allowed) {
  throw Error(NTTMUL_ERROR_ARGUMENT,
              "the base " + std::to_string(base) + " is not from 2 to 62, or " + allowed);
}

/// As in GMP, -1, 0 and 1 stand for 10.
int size_of_base(int base) {
  if (base < -36 || base > max_base) throw_bad_base(base, "from -2 to -36");
  return std::abs(base) < 2 ? 10 : std::abs(base);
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

}  // namespace

std::size_t text_bytes(mpz_srcptr a, int base) {
  return mpz_sizeinbase(a, size_of_base(base)) + (is_negative(a) ? 2 : 1);
}

std::size_t to_text(char* buffer, std::size_t size, int base, mpz_srcptr a,
                    const Request& request) {
  const Radix& radix = Radix::of(size_of_base(base), base < 0);
  const ConstLimbs limbs = limbs_of(a);
  DigitRoom room{buffer, size, mpz_sgn(a) < 0 ? 1U : 0U};
  if (limbs.empty()) {
    char* const digit = room.place(1);
    request.report_done();
    *digit = '0';
  } else if (limbs.size() <= (radix.bits() != 0 ? task_limbs : short_write_limbs) &&
             !has_callbacks(request.options)) {
    to_few_digits(room, limbs, radix);
  } else {
    Context context = request.context();
    const std::size_t heap_limbs = 8 * limbs.size() + 256;
    if (limbs.size() < context.backend.crossovers.to_digits &&
        size > room.sign + mpz_sizeinbase(a, radix.base()) &&
        request.gmp_may_serve(context, heap_limbs)) {
      call_gmp(heap_limbs, [&] { mpz_get_str(buffer, base, a); });
      return std::strlen(buffer);
    }
    to_digits(room, limbs, radix, context);
  }
  if (room.sign != 0) buffer[0] = '-';
  buffer[room.length] = '\0';
  return room.length;
}

void from_text(mpz_ptr r, std::string_view text, int base, const Request& request) {
  const Numeral numeral(text, base);
  const Radix& radix = Radix::of(numeral.base);
  const std::size_t limbs = limbs_for_digits(numeral.digits.size(), radix);
  if (limbs <= short_read_limbs && !has_callbacks(request.options)) {
    std::array<Word, short_read_limbs> room;  // NOLINT(*-member-init)
    const Limbs value(room.data(), limbs);
    if (from_few_digits(value, numeral.digits, radix)) {
      return MpzResult(r, limbs, false, request.storage).commit(value, numeral.negative);
    }
  }
  MpzResult result(r, limbs, request, {});
  const auto used = from_digits(result.limbs().data(), numeral.digits, radix, request.context());
  if (!used) {
    const auto* const bad = std::ranges::find_if_not(
        numeral.digits, [&](char c) { return radix.is_digit(c) || is_space(c); });
    throw_bad_digit(text, bad - text.data(), numeral.base);
  }
  result.commit(numeral.negative, *used);
}

}  // namespace nttmul::detail::integer
