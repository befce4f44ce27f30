// Residues to and from a back end's own form, which only its kernels know.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

#include "kernel/kernels.hpp"
#include "runtime/mapping.hpp"
#include "support/routes.hpp"

namespace nttmul::test {

/// Dirty words, aligned as the kernels need.
class Blocks {
 public:
  explicit Blocks(std::size_t words) : mapping_(words * sizeof(Word)) {
    std::fill_n(mapping_.words(), words, dirt);
  }

  [[nodiscard]] Word* at(std::size_t word) const { return mapping_.words() + word; }

 private:
  detail::Mapping mapping_;
};

class Codec {
 public:
  /// A constant's value is a plain residue, times a factor of the back end's choice.
  Codec(const detail::Kernels& kernels, const detail::Modulus& modulus)
      : kernels_(kernels), modulus_(modulus) {
    const Blocks one(detail::block_words);
    std::fill_n(one.at(0), detail::block_words, constant(1).value);
    unfactor_ = detail::inverse_mod(read(one.at(0), detail::block_words)[0], modulus.p);
  }

  [[nodiscard]] detail::Constant constant(Word x) const { return kernels_.encode(x, modulus_.p); }

  [[nodiscard]] Word plain(Word x) const {
    return constant(detail::mul_mod(x, unfactor_, modulus_.p)).value;
  }

  /// Whole blocks of plain residues -> their values in [0, p), times `weight`.
  [[nodiscard]] Limbs read(const Word* first, std::size_t words, Word weight = 1) const {
    const detail::Garner garner{1, {&modulus_}, {}, {constant(weight)}};
    Limbs values(words);
    kernels_.to_coefficients(values.data(), {first, 0, words / detail::block_words}, garner,
                             {modulus_.p});
    return values;
  }

  /// The values of twiddles, in whole blocks. A forward one in doubles is (u, e), for up + e.
  [[nodiscard]] Limbs read_twiddles(detail::Direction direction, detail::Roots twiddles,
                                    std::size_t count) const {
    if (direction == detail::Direction::inverse || !kernels_.uses_floating_point) {
      return read(twiddles.values, count, unfactor_);
    }
    Limbs values(count);
    for (std::size_t i = 0; i < count; ++i) {
      const double whole =
          std::fma(std::bit_cast<double>(twiddles.values[i]), static_cast<double>(modulus_.p),
                   std::bit_cast<double>(twiddles.companions[i]));
      values[i] = static_cast<Word>(whole) % modulus_.p;
    }
    return values;
  }

 private:
  const detail::Kernels& kernels_;
  const detail::Modulus& modulus_;
  Word unfactor_ = 1;
};

}  // namespace nttmul::test
