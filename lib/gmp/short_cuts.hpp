// Calls of a few nanoseconds, for which even the jump to GMP would cost over 5%. These make up for
// it by skipping GMP's outer layers. They serve only results that have room:
// so they allocate nothing, and serve any copy of GMP.
#pragma once

#include <array>
#include <string_view>

#include "arithmetic/from_digits.hpp"
#include "gmp/operations.hpp"
#include "gmp/original.hpp"
#include "gmp/results.hpp"
#include "gmp/takeover.hpp"

// Undocumented, and so not in gmp.h.
extern "C" {
void __gmpn_mul_basecase(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn);
void __gmpn_sqr_basecase(mp_ptr r, mp_srcptr a, mp_size_t n);
}

namespace nttmul::detail::short_cut {

/// x = its first `size` limbs, of which only the last may be zero.
inline void set_product_size(mpz_ptr x, std::size_t size, bool negative) {
  const int used = static_cast<int>(size) - (x->_mp_d[size - 1] == 0 ? 1 : 0);
  x->_mp_size = negative ? -used : used;
}

/// Whether `product` serves: for operands that are not zero, and too small for the library.
inline bool serves_product(mpz_srcptr r, mpz_srcptr a, mpz_srcptr b) {
  const auto area = static_cast<std::size_t>(std::abs(long{a->_mp_size} * b->_mp_size));
  return !reaches(floors.short_area, area - 1) && has_room(r, mpz_size(a) + mpz_size(b));
}

/// It reads the operands before it writes r.
template <std::size_t An, std::size_t Bn>
[[gnu::always_inline]] inline void multiply_fixed(Word* r, const Word* a, const Word* b) {
  std::array<Word, An + Bn> sum{};
  for (std::size_t j = 0; j < Bn; ++j) {
    for (std::size_t i = 0; i < An; ++i) {
      const DoubleWord term = DoubleWord{a[i]} * b[j] + sum[i + j] + sum[An + j];
      sum[i + j] = static_cast<Word>(term);
      sum[An + j] = static_cast<Word>(term >> 64);
    }
  }
  // Limb by limb: a vector would be put together through memory, and stall.
  for (std::size_t i = 0; i < sum.size(); ++i) static_cast<volatile Word&>(r[i]) = sum[i];
}

[[gnu::noinline]] inline void longer_product(mpz_ptr r, ConstLimbs a, ConstLimbs b, bool negative) {
  Word* const result = r->_mp_d;
  const std::size_t size = a.size() + b.size();
  if (b.size() == 1) {
    result[a.size()] = mpn_mul_1(result, a.data(), std::ssize(a), b[0]);
  } else if (same(a, b)) {
    NTTMUL_ORIGINAL(__gmpn_sqr_basecase)::call(result, a.data(), std::ssize(a));
  } else {
    NTTMUL_ORIGINAL(__gmpn_mul_basecase)::call(result, a.data(), std::ssize(a), b.data(),
                                               std::ssize(b));
  }
  set_product_size(r, size, negative);
}

[[gnu::noinline]] inline void product_in_place(mpz_ptr r, ConstLimbs a, ConstLimbs b,
                                               bool negative) {
  std::array<Word, max_short_area> room;  // NOLINT(*-member-init)
  const std::size_t size = a.data() == r->_mp_d ? a.size() : b.size();
  for (std::size_t i = 0; i < size; ++i) static_cast<volatile Word&>(room[i]) = r->_mp_d[i];
  const auto moved = [&](ConstLimbs x) {
    return x.data() == r->_mp_d ? ConstLimbs(room.data(), x.size()) : x;
  };
  longer_product(r, moved(a), moved(b), negative);
}

[[gnu::always_inline]] inline void product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  if (mpz_size(a) < mpz_size(b)) std::swap(a, b);
  const ConstLimbs x = limbs_of(a);
  const ConstLimbs y = limbs_of(b);
  const bool negative = (a->_mp_size ^ b->_mp_size) < 0;
  if (x.size() > 2) {
    const bool in_place = y.size() > 1 && (r->_mp_d == x.data() || r->_mp_d == y.data());
    return (in_place ? product_in_place : longer_product)(r, x, y, negative);
  }
  if (x.size() == 1) {
    multiply_fixed<1, 1>(r->_mp_d, x.data(), y.data());
  } else if (y.size() == 1) {
    multiply_fixed<2, 1>(r->_mp_d, x.data(), y.data());
  } else {
    multiply_fixed<2, 2>(r->_mp_d, x.data(), y.data());
  }
  set_product_size(r, x.size() + y.size(), negative);
}

/// mpn_mul, for sizes whose product is within the short area.
[[gnu::noinline]] inline Word limb_product(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b,
                                           mp_size_t bn) {
  const Word* const top = r + an + bn - 1;
  NTTMUL_ORIGINAL(__gmpn_mul_basecase)::call(r, a, an, b, bn);
  return *top;
}

/// Whether `root` serves: for a short radicand that is not the root itself. r may be null.
inline bool serves_root(mpz_srcptr s, mpz_srcptr r, mpz_srcptr a) {
  const auto an = static_cast<std::size_t>(a->_mp_size);
  return an - 1 < 8 && takes_short_cuts() && s != r && s->_mp_d != a->_mp_d &&
         has_room(s, (an + 1) / 2) && (r == nullptr || has_room(r, an));
}

[[gnu::noinline]] inline void root(mpz_ptr s, mpz_ptr r, mpz_srcptr a) {
  s->_mp_size = (a->_mp_size + 1) / 2;
  const mp_size_t rn = NTTMUL_ORIGINAL(mpn_sqrtrem)::call(
      s->_mp_d, r != nullptr ? r->_mp_d : nullptr, a->_mp_d, a->_mp_size);
  if (r != nullptr) r->_mp_size = static_cast<int>(rn);
}

/// Whether `word_division` serves: for a divisor of one limb. Either of q and r may be null.
inline bool serves_word_division(mpz_srcptr q, mpz_srcptr r, mpz_srcptr n, mpz_srcptr d) {
  return mpz_size(d) == 1 && takes_short_cuts() && mpz_sgn(n) != 0 && q != r &&
         (q == nullptr || has_room(q, mpz_size(n))) && (r == nullptr || has_room(r, 1));
}

template <take::Rounding R, bool WantsQuotient, bool WantsRemainder>
[[gnu::noinline]] void word_division(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  const ConstLimbs x = limbs_of(n);
  const Word divisor = d->_mp_d[0];
  const bool negative_dividend = n->_mp_size < 0;
  const bool negative_quotient = (n->_mp_size ^ d->_mp_size) < 0;
  const Word rest = WantsQuotient ? mpn_divrem_1(q->_mp_d, 0, x.data(), std::ssize(x), divisor)
                                  : mpn_mod_1(x.data(), std::ssize(x), divisor);
  const bool away = rest != 0 && rounds_away_from_zero(R, negative_dividend, negative_quotient);
  if constexpr (WantsQuotient) {
    if (away) add({q->_mp_d, x.size()}, 1);  // which fits, as the divisor is at least 2
    set_size(q, x.size(), negative_quotient);
  }
  if constexpr (WantsRemainder) {
    r->_mp_d[0] = away ? divisor - rest : rest;
    set_product_size(r, 1, negative_dividend != away);
  }
}

inline constexpr std::size_t max_short_dividend = 6;

/// Whether `short_division` serves: for a short dividend. Only the remainder may be in its place.
inline bool serves_short_division(mpz_srcptr q, mpz_srcptr r, mpz_srcptr n, mpz_srcptr d) {
  const std::size_t nn = mpz_size(n);
  const std::size_t dn = mpz_size(d);
  return nn <= max_short_dividend && dn - 1 < nn && takes_short_cuts() && q != r &&
         (q == nullptr ||
          (q->_mp_d != n->_mp_d && q->_mp_d != d->_mp_d && has_room(q, nn - dn + 2))) &&
         (r == nullptr || (r->_mp_d != d->_mp_d && has_room(r, dn)));
}

template <take::Rounding R, bool WantsQuotient, bool WantsRemainder>
[[gnu::noinline]] void short_division(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  std::array<Word, max_short_dividend> unwanted;  // NOLINT(*-member-init)
  const ConstLimbs x = limbs_of(n);
  const ConstLimbs y = limbs_of(d);
  const Limbs quotient(WantsQuotient ? q->_mp_d : unwanted.data(), x.size() - y.size() + 1);
  const Limbs rest(WantsRemainder ? r->_mp_d : unwanted.data(), y.size());
  const bool negative_dividend = n->_mp_size < 0;
  const bool negative_quotient = (n->_mp_size ^ d->_mp_size) < 0;
  NTTMUL_ORIGINAL(mpn_tdiv_qr)::call(quotient.data(), rest.data(), 0, x.data(), std::ssize(x),
                                     y.data(), std::ssize(y));
  const bool away =
      rounds_away_from_zero(R, negative_dividend, negative_quotient) && !trimmed(rest).empty();
  if constexpr (WantsQuotient) {
    q->_mp_d[quotient.size()] = away ? add(quotient, 1) : 0;
    set_size(q, quotient.size() + 1, negative_quotient);
  }
  if constexpr (WantsRemainder) {
    if (away) mpn_sub_n(rest.data(), y.data(), rest.data(), std::ssize(rest));
    set_size(r, rest.size(), negative_dividend != away);
  }
}

/// Either of the two above, if one serves. For a truncated quotient GMP has no layer to skip.
template <take::Rounding R, bool WantsQuotient, bool WantsRemainder>
[[gnu::always_inline]] inline bool divide(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  if (serves_word_division(q, r, n, d)) {
    word_division<R, WantsQuotient, WantsRemainder>(q, r, n, d);
  } else if ((R != take::Rounding::to_zero || !WantsQuotient) &&
             serves_short_division(q, r, n, d)) {
    short_division<R, WantsQuotient, WantsRemainder>(q, r, n, d);
  } else {
    return false;
  }
  return true;
}

/// For a short text with nothing but digits after its sign.
inline bool from_text(mpz_ptr r, std::string_view text, int base) {
  constexpr std::size_t most_limbs = 8;
  if (!takes_short_cuts() || base < 2 || base > max_base) return false;
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  const Radix& radix = Radix::of(base);
  if (text.empty() || text.size() > most_limbs * radix.chunk_digits()) return false;
  std::array<Word, most_limbs> room;  // NOLINT(*-member-init)
  const Limbs value(room.data(), limbs_for_digits(text.size(), radix));
  if (!has_room(r, value.size()) || !from_few_digits(value, text, radix)) return false;
  store(r, value, negative);
  return true;
}

}  // namespace nttmul::detail::short_cut
