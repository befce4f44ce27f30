#include "poly/residues.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace nttmul::detail {
namespace {

/// A signed number is read as its bits, of the type Unsigned.
template <class Unsigned>
void reduce_bits(Limbs out, const Byte* from, bool is_signed, Word m) {
  using Wide = std::conditional_t<sizeof(Unsigned) <= sizeof(Word), Word, DoubleWord>;
  for (Word& residue : out) {
    Unsigned bits = 0;
    std::memcpy(&bits, from, sizeof bits);
    from += sizeof bits;
    const bool negative = is_signed && bits >> (8 * sizeof bits - 1) != 0;
    const Wide magnitude = negative ? static_cast<Unsigned>(Unsigned{0} - bits) : bits;
    const auto rest = static_cast<Word>(m == 0 || magnitude < m ? magnitude : magnitude % m);
    residue = negative && rest != 0 ? m - rest : rest;
  }
}

}  // namespace

bool is_reduced(const IntegerArray& x, Word m) {
  if (!x.is_uint64 || m == 0) return x.is_uint64;
  if (m >> 63 != 0) return std::ranges::max(words_of(x)) < m;
  // The top bit of (m - 1 - c) | c is clear just when c < m.
  Word bits = 0;
  for (const Word c : words_of(x)) bits |= (m - 1 - c) | c;
  return bits >> 63 == 0;
}

void reduce_into(Limbs out, const IntegerArray& x, std::size_t first, Word m) {
  const Byte* const from = static_cast<const Byte*>(x.data) + first * x.width;
  switch (x.width) {
    case 1:
      return reduce_bits<std::uint8_t>(out, from, x.is_signed, m);
    case 2:
      return reduce_bits<std::uint16_t>(out, from, x.is_signed, m);
    case 4:
      return reduce_bits<std::uint32_t>(out, from, x.is_signed, m);
    case 8:
      return reduce_bits<Word>(out, from, x.is_signed, m);
    default:
      return reduce_bits<DoubleWord>(out, from, x.is_signed, m);
  }
}

}  // namespace nttmul::detail
