// Instruction sets whose registers hold unknown numbers. This is all that the proofs assume of the
// hardware.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <vector>

#include "backend/vectors.hpp"
#include "exactness/symbolic.hpp"

namespace nttmul::test {

using detail::Word;

/// A Fraction cannot hold an unknown. This one holds a mark, which until the next call becomes x as
/// it enters a register. A mark that is changed on its way stays a number, and fails the proof.
detail::Fraction fraction_of(const Expr& x);

/// The constant itself, unless it is such a mark.
Expr from_constant(const mpq_class& constant);

/// Unsigned 64-bit lanes, each known only modulo 2^64. Short of a table, one stands for them all.
class Words {
 public:
  Words(Word constant = 0) : Words(from_constant(constant)) {}
  Words(std::initializer_list<int> table);
  explicit Words(const Expr& x) : lanes_(1, x) {}

  [[nodiscard]] const Expr& lane(std::size_t i) const { return lanes_[lanes_.size() == 1 ? 0 : i]; }

  /// The one lane, up to a multiple of 2^64, and exactly.
  [[nodiscard]] const Expr& congruent() const;
  [[nodiscard]] Expr value() const;

  static Words each(const Words& x, const Words& y,
                    const std::function<Expr(const Expr&, const Expr&)>& operation);

 private:
  std::vector<Expr> lanes_;
};

Words operator+(const Words& x, const Words& y);
Words operator-(const Words& x, const Words& y);
Words operator*(const Words& x, const Words& y);
Words operator&(const Words& x, Word low_ones);
Words operator|(const Words& x, const Words& high_bits);
Words operator>>(const Words& x, int count);
Words operator>>(const Words& x, const Words& count);
bool operator<(const Words& x, const Words& y);
inline Words& operator+=(Words& x, const Words& y) { return x = x + y; }

/// A double. Every operation rounds to nearest, with ties either way.
struct Real {
  Real(double constant = 0) : value(from_constant(constant)) {}
  explicit Real(const Expr& exact);

  Expr value;
};

inline Real operator+(const Real& x, const Real& y) { return Real(x.value + y.value); }
inline Real operator-(const Real& x, const Real& y) { return Real(x.value - y.value); }
inline Real operator*(const Real& x, const Real& y) { return Real(x.value * y.value); }
Real operator/(const Real& x, const Real& constant);
Real operator-(Real x);
inline Real& operator+=(Real& x, const Real& y) { return x = x + y; }
inline bool operator<(const Real& x, const Real& y) { return is_negative(x.value - y.value); }

/// A signed integer. Its arithmetic must not overflow; a narrowing conversion wraps.
template <int Bits>
struct Signed {
  Signed(std::integral auto constant) : value(from_constant(static_cast<std::int64_t>(constant))) {}
  Signed() = default;
  explicit Signed(const Expr& exact) : value(exact) {
    require_within(value, {-half(), half() - 1}, "a signed integer");
  }
  explicit Signed(const Words& x) : value(wrapped(x.congruent())) {}
  template <int Other>
  explicit(Other > Bits) Signed(const Signed<Other>& x)
      : value(Other > Bits ? wrapped(x.value) : x.value) {}
  explicit operator Words() const { return Words(value); }

  friend Signed operator+(const Signed& x, const Signed& y) { return Signed(x.value + y.value); }
  friend Signed operator-(const Signed& x, const Signed& y) { return Signed(x.value - y.value); }
  friend Signed operator*(const Signed& x, const Signed& y) { return Signed(x.value * y.value); }
  friend Signed operator-(const Signed& x) { return Signed(-x.value); }
  friend Signed& operator+=(Signed& x, const Signed& y) { return x = x + y; }
  friend Signed operator<<(const Signed& x, int n) { return Signed(x.value * power_of_two(n)); }
  friend Signed operator>>(const Signed& x, int n) {
    return Signed(floor_div(x.value, mpz_class(1) << n));
  }
  friend Signed operator&(const Signed& x, const Signed& sign) {
    require_within(sign.value, {-1, 0}, "a mask");
    return is_negative(sign.value) ? x : Signed();
  }

  Expr value;

 private:
  static mpz_class half() { return mpz_class(1) << (Bits - 1); }
  static Expr wrapped(const Expr& x) { return modulo(x + half(), 2 * half()) - half(); }
};

/// The same 64 bits as another type.
void reinterpret(const Real& from, Words& to);
void reinterpret(const Words& from, Real& to);
inline void reinterpret(const Words& from, Words& to) { to = from; }
inline void reinterpret(const Words& from, Signed<64>& to) { to = Signed<64>(from); }

struct SymbolicIsa {
  static constexpr int width = 8;
  using Ints = Words;

  template <class V>
  static V in_order(V x) {
    return x;
  }
};

struct SymbolicIfma : SymbolicIsa {
  using Vec = Words;

  static Vec madd_low(const Vec& sum, const Vec& x, const Vec& y);
  static Vec madd_high(const Vec& sum, const Vec& x, const Vec& y);
  static Vec look_up(const Vec& index, const Vec& low, const Vec& high);
};

struct SymbolicFma : SymbolicIsa {
  using Vec = Real;

  static Vec fma(const Vec& x, const Vec& y, const Vec& z) {
    return Real(x.value * y.value + z.value);
  }
  static Vec fms(const Vec& x, const Vec& y, const Vec& z) { return fma(x, y, -z); }
  static Vec fnma(const Vec& x, const Vec& y, const Vec& z) { return fma(-x, y, z); }
  static Vec round(Vec x) {
    x.value = nearest_integer(x.value);
    return x;
  }
};

struct SymbolicScalars : SymbolicIsa {
  using Vec = Signed<64>;
  using Sum = Signed<128>;
};

}  // namespace nttmul::test

/// The general one copies bytes, which these registers are not.
template <std::derived_from<nttmul::test::SymbolicIsa> Isa>
struct nttmul::detail::Vectors<Isa> : Isa {
  using typename Isa::Ints;
  using typename Isa::Vec;

  struct Factor {
    Vec value;
    Vec companion;
  };

  template <class To, class From>
  static To as(const From& from) {
    To to;
    reinterpret(from, to);
    return to;
  }

  static Ints repeat(Word word) { return word; }
  static Ints min(const Ints& x, const Ints& y) { return x < y ? x : y; }
  static Vec broadcast(Word word) { return as<Vec>(repeat(word)); }

  template <int Bits>
  static Ints blend(const Ints& low, const Ints& high) {
    return (low & low_bits(Bits)) + high - (high & low_bits(Bits));
  }
};
