// Calls of a few nanoseconds, which the adapters make inline. Each serves only plainly valid
// operands, and results that have room: so none allocates, or fails.
//
// The accelerator makes up for its own jump by skipping GMP's outer layers. Its `Gmp` gives the
// inner functions of the copy that it replaces.
#pragma once

#include <array>
#include <string_view>

#include "arithmetic/from_digits.hpp"
#include "arithmetic/root.hpp"
#include "integer/crossover.hpp"

namespace nttmul::detail::short_cut {

using integer::Rounding;
using integer::rounds_away_from_zero;

/// The functions that the library is linked with.
struct LinkedGmp {
  static constexpr auto sqrtrem = mpn_sqrtrem;
};

/// Those of the back end in use. Before one is chosen they are zero, so nothing takes a short cut.
inline const Crossovers& known_crossovers() {
  static constexpr Crossovers none{};
  const Backend* const backend = chosen_backend.load(std::memory_order_relaxed);
  return backend == nullptr ? none : backend->crossovers;
}

// ---- Products ----

/// mpn_sqr_basecase takes up to 11 limbs on every 64-bit CPU of the releases that were checked.
inline constexpr std::size_t max_short_area = 99;

/// x = its first `size` limbs, of which only the last may be zero.
inline void set_product_size(mpz_ptr x, std::size_t size, bool negative) {
  const int used = static_cast<int>(size) - (x->_mp_d[size - 1] == 0 ? 1 : 0);
  x->_mp_size = negative ? -used : used;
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

template <class Gmp>
[[gnu::noinline]] void longer_product(mpz_ptr r, ConstLimbs a, ConstLimbs b, bool negative) {
  Word* const result = r->_mp_d;
  const std::size_t size = a.size() + b.size();
  if (b.size() == 1) {
    result[a.size()] = mpn_mul_1(result, a.data(), std::ssize(a), b[0]);
  } else if (same(a, b)) {
    Gmp::sqr_basecase(result, a.data(), std::ssize(a));
  } else {
    Gmp::mul_basecase(result, a.data(), std::ssize(a), b.data(), std::ssize(b));
  }
  set_product_size(r, size, negative);
}

template <class Gmp>
[[gnu::noinline]] void product_in_place(mpz_ptr r, ConstLimbs a, ConstLimbs b, bool negative) {
  std::array<Word, max_short_area> room;  // NOLINT(*-member-init)
  const std::size_t size = a.data() == r->_mp_d ? a.size() : b.size();
  for (std::size_t i = 0; i < size; ++i) static_cast<volatile Word&>(room[i]) = r->_mp_d[i];
  const auto moved = [&](ConstLimbs x) {
    return x.data() == r->_mp_d ? ConstLimbs(room.data(), x.size()) : x;
  };
  longer_product<Gmp>(r, moved(a), moved(b), negative);
}

/// For operands of one or two limbs, the longer first.
[[gnu::always_inline]] inline void tiny_product(mpz_ptr r, ConstLimbs x, ConstLimbs y,
                                                bool negative) {
  if (x.size() == 1) {
    multiply_fixed<1, 1>(r->_mp_d, x.data(), y.data());
  } else if (y.size() == 1) {
    multiply_fixed<2, 1>(r->_mp_d, x.data(), y.data());
  } else {
    multiply_fixed<2, 2>(r->_mp_d, x.data(), y.data());
  }
  set_product_size(r, x.size() + y.size(), negative);
}

/// For operands that are not zero, whose sizes span no more than the short area.
template <class Gmp>
[[gnu::always_inline]] inline void product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  if (mpz_size(a) < mpz_size(b)) std::swap(a, b);
  const ConstLimbs x = limbs_of(a);
  const ConstLimbs y = limbs_of(b);
  const bool negative = signs_differ(a, b);
  if (x.size() > 2) {
    const bool in_place = y.size() > 1 && (r->_mp_d == x.data() || r->_mp_d == y.data());
    return (in_place ? product_in_place<Gmp> : longer_product<Gmp>)(r, x, y, negative);
  }
  tiny_product(r, x, y, negative);
}

/// r = a * b if the operands are small and plainly valid; otherwise false, with nothing done.
[[gnu::always_inline]] inline bool try_product(Word* r, const Word* a, std::size_t an,
                                               const Word* b, std::size_t bn) {
  const Backend* const backend = chosen_backend.load(std::memory_order_relaxed);
  if (!needs_no_plan(an, bn) || backend == nullptr) return false;
  // Neither is empty, so one comparison tells whether x overlaps r.
  const auto is_usable = [&](const Word* x, std::size_t n) {
    const auto gap = reinterpret_cast<std::uintptr_t>(x) - reinterpret_cast<std::uintptr_t>(r);
    return x != nullptr && gap + n * sizeof(Word) - 1 >= (an + bn + n) * sizeof(Word) - 1;
  };
  if (r == nullptr || !is_usable(a, an) || !is_usable(b, bn)) [[unlikely]]
    return false;
  if (an < bn) [[unlikely]] {
    std::swap(a, b);
    std::swap(an, bn);
  }
  multiply_basecase(r, a, an, b, bn, *backend);
  return true;
}

/// The same, if r has room for the product, and is neither operand unless they are tiny.
[[gnu::always_inline]] inline bool try_product(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) {
  if (r == nullptr || a == nullptr || b == nullptr) return false;
  const ConstLimbs x = limbs_of(a);
  const ConstLimbs y = limbs_of(b);
  const std::size_t size = x.size() + y.size();
  if (!has_room(r, size)) return false;
  if (((x.size() - 1) | (y.size() - 1)) < 2 &&
      chosen_backend.load(std::memory_order_relaxed) != nullptr) {
    tiny_product(r, x.size() < y.size() ? y : x, x.size() < y.size() ? x : y, signs_differ(a, b));
    return true;
  }
  const bool negative = (a->_mp_size ^ b->_mp_size) < 0;
  if (!try_product(r->_mp_d, x.data(), x.size(), y.data(), y.size())) return false;
  set_product_size(r, size, negative);
  return true;
}

// ---- Roots ----

/// Whether `root` serves, for a radicand that is positive. r may be null.
inline bool serves_root(mpz_srcptr s, mpz_srcptr r, mpz_srcptr a) {
  const auto an = static_cast<std::size_t>(a->_mp_size);
  return s != r && s->_mp_d != a->_mp_d && has_room(s, (an + 1) / 2) &&
         (r == nullptr || has_room(r, an));
}

template <class Gmp>
[[gnu::noinline]] void root(mpz_ptr s, mpz_ptr r, mpz_srcptr a) {
  s->_mp_size = (a->_mp_size + 1) / 2;
  const mp_size_t rn =
      Gmp::sqrtrem(s->_mp_d, r != nullptr ? r->_mp_d : nullptr, a->_mp_d, a->_mp_size);
  if (r != nullptr) r->_mp_size = static_cast<int>(rn);
}

/// For any radicand at which GMP is faster, and needs no heap.
[[gnu::always_inline]] inline bool try_root(mpz_ptr s, mpz_ptr r, mpz_srcptr a) {
  if (s == nullptr || a == nullptr || a->_mp_size <= 0) return false;
  const std::size_t n = (mpz_size(a) + 1) / 2;
  if (n > always_gmp_limbs &&
      (gmp_root_limbs(n) != 0 || integer::root_beats_gmp(n, r != nullptr, known_crossovers()))) {
    return false;
  }
  if (!serves_root(s, r, a)) return false;
  root<LinkedGmp>(s, r, a);
  return true;
}

// ---- Divisions ----

/// The limbs that GMP wants in each result, beyond those of a truncated one.
constexpr std::size_t spare_limbs(Rounding rounding) {
  return rounding == Rounding::to_zero || rounding == Rounding::exact ? 0 : 1;
}

/// One of q and r may be null.
[[gnu::always_inline]] inline void divide_by_gmp(Rounding rounding, mpz_ptr q, mpz_ptr r,
                                                 mpz_srcptr n, mpz_srcptr d) {
  const auto call = [=](auto both, auto quotient, auto remainder) {
    r == nullptr ? quotient(q, n, d) : q == nullptr ? remainder(r, n, d) : both(q, r, n, d);
  };
  switch (rounding) {
    case Rounding::to_zero:
      return call(mpz_tdiv_qr, mpz_tdiv_q, mpz_tdiv_r);
    case Rounding::down:
      return call(mpz_fdiv_qr, mpz_fdiv_q, mpz_fdiv_r);
    case Rounding::up:
      return call(mpz_cdiv_qr, mpz_cdiv_q, mpz_cdiv_r);
    case Rounding::remainder_positive:
      return mpz_mod(r, n, d);
    case Rounding::exact:
      return mpz_divexact(q, n, d);
  }
}

/// For any operands at which GMP is faster, and needs no heap.
template <Rounding R>
[[gnu::always_inline]] inline bool try_division(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d,
                                                bool prepared) {
  if (n == nullptr || d == nullptr || q == r) return false;
  const std::size_t nn = mpz_size(n);
  const std::size_t dn = mpz_size(d);
  const std::size_t qn = nn - dn + 1;
  if (dn - 1 >= nn || integer::gmp_division_limbs(R, r != nullptr, nn, dn) != 0) return false;
  if (dn > always_gmp_limbs) {
    const Crossovers& from = known_crossovers();
    if (d->_mp_d[0] == 0 || (prepared && dn >= from.prepared_division && 2 * qn >= dn) ||
        integer::division_beats_gmp(qn, dn, r != nullptr, from)) {
      return false;
    }
  }
  if ((q != nullptr && !has_room(q, qn + spare_limbs(R))) ||
      (r != nullptr && !has_room(r, dn + spare_limbs(R)))) {
    return false;
  }
  if (R != Rounding::to_zero || q == nullptr || r == nullptr || q == n || q == d || r == d) {
    divide_by_gmp(R, q, r, n, d);
    return true;
  }
  const bool negative_dividend = is_negative(n);
  const bool negative_quotient = signs_differ(n, d);
  mpn_tdiv_qr(q->_mp_d, r->_mp_d, 0, n->_mp_d, static_cast<mp_size_t>(nn), d->_mp_d,
              static_cast<mp_size_t>(dn));
  set_size(q, qn, negative_quotient);
  set_size(r, dn, negative_dividend);
  return true;
}

/// Whether `word_division` serves: for a divisor of one limb. Either of q and r may be null.
inline bool serves_word_division(mpz_srcptr q, mpz_srcptr r, mpz_srcptr n, mpz_srcptr d) {
  return mpz_size(d) == 1 && mpz_sgn(n) != 0 && q != r &&
         (q == nullptr || has_room(q, mpz_size(n))) && (r == nullptr || has_room(r, 1));
}

template <Rounding R, bool WantsQuotient, bool WantsRemainder>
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
  return nn <= max_short_dividend && dn - 1 < nn && q != r &&
         (q == nullptr ||
          (q->_mp_d != n->_mp_d && q->_mp_d != d->_mp_d && has_room(q, nn - dn + 2))) &&
         (r == nullptr || (r->_mp_d != d->_mp_d && has_room(r, dn)));
}

template <class Gmp, Rounding R, bool WantsQuotient, bool WantsRemainder>
[[gnu::noinline]] void short_division(mpz_ptr q, mpz_ptr r, mpz_srcptr n, mpz_srcptr d) {
  std::array<Word, max_short_dividend> unwanted;  // NOLINT(*-member-init)
  const ConstLimbs x = limbs_of(n);
  const ConstLimbs y = limbs_of(d);
  const Limbs quotient(WantsQuotient ? q->_mp_d : unwanted.data(), x.size() - y.size() + 1);
  const Limbs rest(WantsRemainder ? r->_mp_d : unwanted.data(), y.size());
  const bool negative_dividend = n->_mp_size < 0;
  const bool negative_quotient = (n->_mp_size ^ d->_mp_size) < 0;
  Gmp::tdiv_qr(quotient.data(), rest.data(), 0, x.data(), std::ssize(x), y.data(), std::ssize(y));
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

// ---- Powers ----

/// What GMP sets aside for a power, beyond the exponent times the bits of the base.
inline constexpr std::size_t power_spare_limbs = 7;

[[gnu::always_inline]] inline bool try_power(mpz_ptr r, mpz_srcptr a, unsigned long e) {
  if (r == nullptr || a == nullptr || e > 64 * always_gmp_limbs) return false;
  const std::size_t limbs = bit_length(limbs_of(a)) * e / 64;
  if (limbs > 2 * always_gmp_limbs || !has_room(r, limbs + power_spare_limbs)) return false;
  mpz_pow_ui(r, a, e);
  return true;
}

/// The limbs that GMP takes from the heap for a modular power, at most: mostly its table.
inline std::size_t gmp_modular_power_limbs(std::size_t an, ConstLimbs e, std::size_t mn) {
  const std::size_t limbs = (std::min<std::size_t>(bit_length(e) / 8, 512) + 24) * mn + 3 * an;
  return limbs < 2048 ? 0 : limbs;
}

[[gnu::always_inline]] inline bool try_modular_power(mpz_ptr r, mpz_srcptr a, mpz_srcptr e,
                                                     mpz_srcptr m) {
  if (r == nullptr || a == nullptr || e == nullptr || m == nullptr || mpz_sgn(e) <= 0) return false;
  const std::size_t mn = mpz_size(m);
  if (mn - 1 >= always_gmp_limbs || !has_room(r, mn) ||
      gmp_modular_power_limbs(mpz_size(a), limbs_of(e), mn) != 0) {
    return false;
  }
  mpz_powm(r, a, e, m);
  return true;
}

// ---- Common divisors and sequences ----

/// For operands of one or two limbs, and results with room for four.
inline bool serves_gcd(std::initializer_list<mpz_srcptr> results, mpz_srcptr a, mpz_srcptr b) {
  return a != nullptr && b != nullptr && ((mpz_size(a) - 1) | (mpz_size(b) - 1)) < 2 &&
         std::ranges::all_of(results, [](mpz_srcptr r) { return r != nullptr && has_room(r, 4); });
}

/// Whether GMP makes a value of a sequence in r, faster and without memory, if it has up to so many
/// limbs.
inline bool serves_sequence(mpz_srcptr r, std::size_t limbs) {
  return r != nullptr && limbs <= 2 * always_gmp_limbs &&
         has_room(r, integer::gmp_sequence_room(limbs));
}

// ---- Text ----

/// For a short text with nothing but digits after its sign.
inline bool from_text(mpz_ptr r, std::string_view text, int base) {
  constexpr std::size_t most_limbs = 8;
  if (base < 2 || base > max_base) return false;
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
