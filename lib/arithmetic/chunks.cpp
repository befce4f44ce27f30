#include "arithmetic/chunks.hpp"

#include <array>
#include <cstring>
#include <numeric>

namespace nttmul::detail {
namespace {

constexpr std::string_view small_letters = "0123456789abcdefghijklmnopqrstuvwxyz";
constexpr std::string_view all_letters =
    "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

constexpr std::array<Byte, 256> values_of(std::string_view alphabet) {
  std::array<Byte, 256> values{};
  values.fill(max_base);
  for (const std::string_view digits : {all_letters, alphabet}) {
    for (std::size_t i = 0; i < digits.size(); ++i) {
      values[static_cast<Byte>(digits[i])] = static_cast<Byte>(i);
    }
  }
  return values;
}
constexpr auto either_case_values = values_of(small_letters);
constexpr auto exact_case_values = values_of(all_letters);

constexpr auto own_alphabet = [] {
  std::array<char, max_base> digits{};
  std::iota(digits.begin(), digits.end(), 0);
  return digits;
}();
constexpr auto own_values = [] {
  std::array<Byte, 256> values{};
  values.fill(max_base);
  std::iota(values.begin(), values.begin() + max_base, 0);
  return values;
}();

constexpr std::size_t decimal_digits = 19;
constexpr Word ten_to_8 = 100'000'000;

constexpr auto four_digits = [] {
  std::array<std::array<char, 4>, 10'000> table{};
  for (int i = 0; i < 10'000; ++i) {
    table[i] = {static_cast<char>('0' + i / 1000), static_cast<char>('0' + i / 100 % 10),
                static_cast<char>('0' + i / 10 % 10), static_cast<char>('0' + i % 10)};
  }
  return table;
}();

void write_decimal(char* out, ConstLimbs chunks) {
  const auto write_eight = [](char* to, std::uint32_t x) {
    std::memcpy(to, four_digits[x / 10'000].data(), 4);
    std::memcpy(to + 4, four_digits[x % 10'000].data(), 4);
  };
  for (const Word chunk : chunks) {
    const Word high = chunk / ten_to_8;
    std::memcpy(out, &four_digits[high / ten_to_8][1], 3);
    write_eight(out + 3, high % ten_to_8);
    write_eight(out + 11, chunk % ten_to_8);
    out += decimal_digits;
  }
}

constexpr Word each_byte = 0x0101010101010101;

/// Eight bytes from 0 to 9, the most significant lowest -> their number: in pairs, then in fours.
Word gather(Word digits) {
  const Word twos = (digits * (10 << 8 | 1) >> 8) & 0x00ff00ff00ff00ff;
  const Word fours = (twos * (100 << 16 | 1) >> 16) & 0x0000ffff0000ffff;
  return fours * (Word{10'000} << 32 | 1) >> 32;
}

/// Whole chunks, backwards from `end`. The result has a high bit in some byte if any character is
/// not a digit.
Word read_decimal(Limbs chunks, const char* end, char zero) {
  static_assert(std::endian::native == std::endian::little);
  Word faults = 0;
  const auto eight = [&](const char* text) {
    Word bytes = 0;
    std::memcpy(&bytes, text, sizeof bytes);
    bytes ^= zero * each_byte;
    faults |= bytes | (bytes + (0x80 - 10) * each_byte);
    return bytes;
  };
  for (Word& chunk : chunks) {
    end -= decimal_digits;
    const Word high = gather(eight(end) << 40) * ten_to_8 + gather(eight(end + 3));
    chunk = high * ten_to_8 + gather(eight(end + 11));
  }
  return faults;
}

}  // namespace

constexpr Radix::Table Radix::table(Digits digits) {
  Table radices;
  for (int base = 2; base <= max_base; ++base) {
    Radix& radix = radices[base];
    radix.base_ = base;
    radix.bits_ = (base & (base - 1)) == 0 ? std::countr_zero(static_cast<unsigned>(base)) : 0;
    for (; radix.chunk_base_ <= ~Word{0} / base; radix.chunk_base_ *= base) ++radix.chunk_digits_;
    if (digits == Digits::values) {
      radix.alphabet_ = own_alphabet.data();
      radix.values_ = own_values.data();
    } else {
      radix.alphabet_ =
          (base > 36 || digits == Digits::capitals ? all_letters : small_letters).data();
      radix.values_ = (base > 36 ? exact_case_values : either_case_values).data();
    }
  }
  return radices;
}

constinit const std::array<Radix::Table, 3> Radix::all{
    table(Digits::small_letters), table(Digits::capitals), table(Digits::values)};

void Radix::write(char* out, ConstLimbs chunks) const {
  if (base_ == 10) {
    write_decimal(out, chunks);
    if (!is_text()) {
      for (char& c : std::span(out, chunks.size() * decimal_digits)) c -= '0';
    }
    return;
  }
  const Radix radix = *this;  // which the characters cannot overlap
  for (const Word chunk : chunks) {
    // Rounded up by less than 1 / chunk_base, the fraction still begins with the same digits.
    auto fraction = static_cast<Word>(((DoubleWord{chunk} << 64) + chunk_base_ - 1) / chunk_base_);
    for (std::size_t i = radix.chunk_digits_; i != 0; --i) {
      *out++ = radix.digit(multiply_add(&fraction, {&fraction, 1}, radix.base_, 0));
    }
  }
}

std::string_view Radix::write_leading(std::array<char, 64>& room, Word chunk) const {
  write(room.data(), {&chunk, 1});
  const std::string_view digits(room.data(), chunk_digits_);
  return digits.substr(digits.find_first_not_of(digit(0)));
}

bool Radix::read(Limbs chunks, std::string_view text) const {
  const std::size_t fast = base_ == 10 ? std::min(chunks.size(), text.size() / decimal_digits) : 0;
  Word faults =
      fast == 0 ? 0 : read_decimal(chunks.first(fast), text.data() + text.size(), digit(0));
  text.remove_suffix(fast * decimal_digits);
  for (Word& chunk : chunks.subspan(fast)) {
    const std::string_view digits = text.substr(text.size() - std::min(text.size(), chunk_digits_));
    text.remove_suffix(digits.size());
    Word sum = 0;
    for (const char c : digits) {
      sum = sum * base_ + value(c);
      faults |= value(c) + (0x80 - base_);
    }
    chunk = sum;
  }
  return (faults & 0x80 * each_byte) == 0;
}

}  // namespace nttmul::detail
