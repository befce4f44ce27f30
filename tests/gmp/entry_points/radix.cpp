// Conversion to and from digits.
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <string>

#include "call.hpp"

namespace {

/// Half the time a favourite, and otherwise each of first..last in turn.
int next_base(int first, int last, std::initializer_list<long> favourites) {
  static long turn = below(1000);
  return one_in(2) ? one_of(favourites) : first + 37 * turn++ % (last - first + 1);
}

/// GMP takes -1, 0 and 1 for 10, and refuses those beyond -36 and 62.
int output_base() {
  return next_base(-37, 63, {10, 10, 10, 10, -10, 16, -36, 62, 0, 1, -1, -37, 63});
}
int radix_of(int base) { return std::abs(base) < 2 ? 10 : std::abs(base); }

Integer power(long radix, long exponent) {
  if (exponent == 0) return 1;
  const Integer half = power(radix, exponent / 2);
  return product(product(half, half), exponent % 2 != 0 ? radix : 1);
}

/// Any number, or one whose digits end in a long run of the least or the greatest digit.
Integer number_for(int radix) {
  const long limbs = random_size();
  if (!one_in(3)) return natural(limbs);
  const long head = one_in(2) ? 0 : below(limbs + 1);
  const Integer scale = power(radix, 64 * (limbs - head) / std::log2(radix));
  const Integer round = head == 0 ? scale : product(natural(head), scale);
  return plus(round, below(3) - 1);
}

/// At least one digit value. They may have long runs, and many leading zeros.
std::string digits_for(int radix) {
  const long count = 1 + 64 * random_size() / std::log2(radix);
  std::string digits(count, 0);
  for (char& digit : digits) digit = below(radix);
  while (one_in(2)) {
    const long start = one_of({0, 1, below(count)});
    const long length = one_in(4) ? count - start : log_uniform(count - start);
    std::fill_n(digits.begin() + start, length, one_in(2) ? 0 : radix - 1);
  }
  return digits;
}

void get_str() {
  const int base = output_base();
  const Integer x = with_random_sign(number_for(radix_of(base)));
  const Buffer<char> buffer(mpz_sizeinbase(x, radix_of(base)) + 2);
  char* const given = one_in(2) ? buffer.data : nullptr;
  char* text;
  std::printf(" base %d %s", base, given ? "buffer" : "NULL");
  check({{x}}, [&](Variables v) { text = mpz_get_str(given, base, v[0]); });
  std::printf(!text ? " refused" : text == given ? " given" : " allocated");
  if (text) show_bytes("text", text, std::strlen(text));
  if (text && !given) release(text, std::strlen(text) + 1);
}

void out_str() {
  const int base = output_base();
  const Integer x = with_random_sign(number_for(radix_of(base)));
  std::string text(mpz_sizeinbase(x, radix_of(base)) + 2, 0);
  size_t written;
  if (text.size() > 8 && one_in(6)) {
    FILE* full = fmemopen(text.data(), 1 + below(text.size() - 6), "w");
    std::setbuf(full, nullptr);
    written = mpz_out_str(full, base, x);
    std::printf(" base %d, %ld limbs to a full stream -> %zu", base, x.size(), written);
    std::fclose(full);
    return;
  }
  const bool to_stdout = one_in(4), failed_before = !to_stdout && one_in(8);
  FILE* file = std::tmpfile();
  require(file != nullptr, "no temporary file");
  FILE* stream = fdopen(dup(fileno(file)), "w");
  if (failed_before) std::fgetc(stream);  // a read sets its error indicator
  std::printf(" base %d %s", base, to_stdout ? "NULL" : failed_before ? "failed stream" : "stream");
  check({{x}}, [&](Variables v) {
    const int saved = dup(STDOUT_FILENO);
    std::fflush(stdout), dup2(fileno(file), STDOUT_FILENO);
    written = mpz_out_str(to_stdout ? nullptr : stream, base, v[0]);
    std::fflush(stdout), dup2(saved, STDOUT_FILENO), close(saved);
  });
  std::fclose(stream);
  std::printf(" %zu", written);
  std::rewind(file);
  if (!failed_before)
    show_bytes("text", text.data(), std::fread(text.data(), 1, text.size(), file));
  std::fclose(file);
}

/// Puts one of `characters` at the start, near either end, or anywhere.
void insert_one_of(const std::string& characters, std::string& text) {
  const long size = text.size(), near = log_uniform(std::min(size, 4L));
  const long place = one_of({near, size - near, below(size + 1)});
  text.insert(place, 1, characters[below(characters.size())]);
}

void set_str() {
  const int base = next_base(-2, 63, {10, 10, 10, 10, 0, 0, 0, 16, 36, 62});
  const int radix = base == 0 ? one_of({2, 8, 10, 16}) : std::clamp(base, 2, 62);
  const std::string alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz{";
  std::string text = one_in(30) ? "" : digits_for(radix);
  const long significant = text.size() - std::min(text.size(), text.find_first_not_of('\0'));
  for (char& c : text) c = alphabet[c >= 10 && radix <= 36 && one_in(2) ? c + 26 : c];
  if (base == 0 && radix == 2) text.insert(0, one_in(2) ? "0b" : "0B");
  if (base == 0 && radix == 8) text.insert(0, "0");
  if (base == 0 && radix == 16) text.insert(0, one_in(2) ? "0x" : "0X");
  if (one_in(2)) text.insert(0, "-");
  const long spaces = one_of({0, 0, 0, 1, 3, 100}), spoilt = one_in(5);
  for (long i = 0; i < spaces; ++i) insert_one_of(" \t\n\v\f\r", text);
  if (spoilt) insert_one_of(std::string("+-._/:@[`\x1c\x85\xff") + alphabet[radix], text);
  if (one_in(4)) text.insert(0, " \n");

  // Where a stray character happens to be a digit, it may make the leading zeros count.
  const long need = (spoilt ? text.size() * 6 : significant * std::log2(radix) + 0.01) / 64 + 2;
  const ReadOnly source(text.c_str(), text.size() + 1);
  int status;
  std::printf(" base %d, %zu characters, %ld spaces%s", base, text.size(), spaces,
              spoilt ? ", spoilt" : "");
  Arguments arguments{.needs = {need}};
  check(arguments, [&](Variables v) {
    status = mpz_set_str(v[0], source.as<char>(), base);
    if (status != 0) arguments.needs[0] = 0;
  });
  std::printf(" %d", status);
}

int low_level_base() { return next_base(2, 256, {10, 10, 10, 3, 8, 255, 256}); }

/// The manual allows leading zeros and asks for more room, but GMP's own callers rely on getting no
/// zeros, on the room that mpn_sizeinbase suggests, and on the conversion of no limbs.
void low_level_get_str() {
  const int base = low_level_base();
  Integer x = number_for(base);
  const long n = x.size(), documented = std::ceil(64 * n / std::log2(base)) + 1;
  const Buffer<unsigned char> digits(one_in(2) ? documented : mpz_sizeinbase(x, base) + 1);
  const ReadOnly fixed(x.limbs(), 8 * n);
  const Buffer<mp_limb_t> clobbered(n);
  std::copy_n(x.limbs(), n, clobbered.data);
  mp_limb_t* source = (base & (base - 1)) == 0 ? fixed.as<mp_limb_t>() : clobbered.data;
  size_t count;
  std::printf(" base %d, %ld limbs", base, n);
  watch_errno([&] { count = mpn_get_str(digits.data, base, source, n); });
  std::printf(" %zu", count);
  show_bytes("digits", digits.data, count);
}

void low_level_set_str() {
  const int base = low_level_base();
  const std::string digits = digits_for(base);
  const ReadOnly source(digits.data(), digits.size());
  const Buffer<mp_limb_t> r(std::ceil(digits.size() * std::log2(base) / 64) + 1);
  long n;
  std::printf(" base %d, %zu digits%s", base, digits.size(), digits[0] == 0 ? " from 0" : "");
  watch_errno([&] { n = mpn_set_str(r.data, source.as<unsigned char>(), digits.size(), base); });
  while (digits[0] == 0 && n > 0 && r.data[n - 1] == 0) --n;  // their number is unspecified
  std::printf(" %ld", n);
  show_limbs("limbs", r.data, n);
}

}  // namespace

std::vector<Function> radix_functions() {
  return {
      {"mpz_get_str", 220, get_str},           {"mpz_out_str", 120, out_str},
      {"mpz_set_str", 240, set_str},           {"mpn_get_str", 160, low_level_get_str},
      {"mpn_set_str", 240, low_level_set_str},
  };
}
