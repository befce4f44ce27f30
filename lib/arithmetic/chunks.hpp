// Characters <-> chunks. A chunk is the value of as many digits as fit one limb: 19 decimal ones.
#pragma once

#include <array>
#include <string_view>

#include "multiply/limbs.hpp"

namespace nttmul::detail {

inline constexpr int max_base = 62;

/// The characters that isspace accepts in the C locale.
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// A base from 2 to 62, with GMP's digits.
class Radix {
 public:
  /// Up to base 36 either case is read, and `capitals` chooses the one that is written.
  static const Radix& of(int base, bool capitals = false) { return all[capitals ? 1 : 0][base]; }

  /// One whose digits are bytes of their own value, as in mpn_get_str.
  static const Radix& of_values(int base) { return all[2][base]; }
  [[nodiscard]] bool is_text() const { return digit(0) == '0'; }

  [[nodiscard]] int base() const { return base_; }
  [[nodiscard]] std::size_t chunk_digits() const { return chunk_digits_; }

  /// base^chunk_digits()
  [[nodiscard]] Word chunk_base() const { return chunk_base_; }

  /// Of a digit, if the base is a power of two; otherwise 0.
  [[nodiscard]] int bits() const { return bits_; }

  [[nodiscard]] char digit(Word value) const { return alphabet_[value]; }

  /// At least the base, for a character that is no digit.
  [[nodiscard]] unsigned value(char c) const { return values_[static_cast<Byte>(c)]; }
  [[nodiscard]] bool is_digit(char c) const { return value(c) < static_cast<unsigned>(base_); }

  /// Writes chunk_digits() characters for each chunk, in their order.
  void write(char* out, ConstLimbs chunks) const;

  /// The digits of a chunk that is not zero, without leading zeros.
  std::string_view write_leading(std::array<char, 64>& room, Word chunk) const;

  /// Reads the chunks, least significant first, that the last digits of the text make. The text
  /// may run out in the last of them. False if it meets anything but digits.
  [[nodiscard]] bool read(Limbs chunks, std::string_view text) const;

 private:
  enum class Digits { small_letters, capitals, values };
  using Table = std::array<Radix, max_base + 1>;
  static constexpr Table table(Digits digits);
  static const std::array<Table, 3> all;

  int base_ = 0;
  int bits_ = 0;
  std::size_t chunk_digits_ = 0;
  Word chunk_base_ = 1;
  const char* alphabet_ = nullptr;
  const Byte* values_ = nullptr;
};

}  // namespace nttmul::detail
