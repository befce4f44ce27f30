#include "arithmetic/chunks.hpp"

#include <array>
#include <cstring>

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

// Decimal digits go eight at a time, as the bytes of one word, the first digit lowest.
static_assert(std::endian::native == std::endian::little);
constexpr Word each_byte = 0x0101010101010101;
constexpr Word ten_to_8 = 100'000'000;
constexpr std::size_t decimal_digits = 19;

/// Splits x < 10^8 into two fields of four digits, four of two, and eight of one. The quotients
/// 5243 / 2^19 and 103 / 2^10 are exact below 10^4 and 10^2.
Word spread(Word x) {
  const Word high = x / 10'000;
  const Word fours = high | (x - high * 10'000) << 32;
  const Word hundreds = fours * 5243 >> 19 & 0x0000007f0000007f;
  const Word twos = hundreds | (fours - hundreds * 100) << 16;
  const Word tens = twos * 103 >> 10 & 0x000f000f000f000f;
  return (tens | (twos - tens * 10) << 8) + '0' * each_byte;
}

/// The reverse, from bytes of 0 to 9.
Word gather(Word digits) {
  const Word twos = (digits * (10 << 8 | 1) >> 8) & 0x00ff00ff00ff00ff;
  const Word fours = (twos * (100 << 16 | 1) >> 16) & 0x0000ffff0000ffff;
  return fours * (Word{10'000} << 32 | 1) >> 32;
}

void write_decimal(char* out, Word chunk) {
  const Word high = chunk / ten_to_8;
  const auto top = static_cast<unsigned>(high / ten_to_8);
  const std::array<Word, 2> rest{spread(high - top * ten_to_8), spread(chunk - high * ten_to_8)};
  out[0] = static_cast<char>('0' + top / 100);
  out[1] = static_cast<char>('0' + top / 10 - top / 100 * 10);
  out[2] = static_cast<char>('0' + top % 10);
  std::memcpy(out + 3, rest.data(), sizeof rest);
}

/// Sets a high bit in some byte of `faults` if any character is not a digit.
Word read_decimal(const char* text, Word& faults) {
  const auto eight = [&](std::size_t at) {
    Word bytes = 0;
    std::memcpy(&bytes, text + at, sizeof bytes);
    bytes ^= '0' * each_byte;
    faults |= bytes | (bytes + (0x80 - 10) * each_byte);
    return bytes;
  };
  return (gather(eight(0) << 40) * ten_to_8 + gather(eight(3))) * ten_to_8 + gather(eight(11));
}

}  // namespace

Radix::Radix(int base, bool capitals)
    : base_(base),
      chunk_base_(base),
      alphabet_((base > 36 || capitals ? all_letters : small_letters).data()),
      values_((base > 36 ? exact_case_values : either_case_values).data()) {
  for (Word next = 0; !__builtin_mul_overflow(chunk_base_, base, &next); chunk_base_ = next) {
    ++chunk_digits_;
  }
}

void Radix::write(char* out, ConstLimbs chunks) const {
  for (const Word chunk : chunks) {
    if (base_ == 10) {
      write_decimal(out, chunk);
      out += decimal_digits;
      continue;
    }
    // Rounded up by less than 1 / chunk_base, the fraction still begins with the same digits.
    auto fraction = static_cast<Word>(((DoubleWord{chunk} << 64) + chunk_base_ - 1) / chunk_base_);
    for (std::size_t i = chunk_digits_; i != 0; --i) {
      const DoubleWord product = DoubleWord{fraction} * static_cast<Word>(base_);
      *out++ = digit(static_cast<Word>(product >> 64));
      fraction = static_cast<Word>(product);
    }
  }
}

bool Radix::read(Limbs chunks, std::string_view text) const {
  Word faults = 0;
  for (Word& chunk : chunks) {
    const std::string_view digits = text.substr(text.size() - std::min(text.size(), chunk_digits_));
    text.remove_suffix(digits.size());
    if (base_ == 10 && digits.size() == decimal_digits) {
      chunk = read_decimal(digits.data(), faults);
      continue;
    }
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
