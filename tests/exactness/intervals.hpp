// Arithmetic on worst cases of unsigned words: an interval in each lane.
#pragma once

#include "exactness/audit.hpp"

namespace nttmul::test {

/// All the words from `low` to `high`.
struct Interval {
  Word low;
  Word high;
};

inline constexpr Interval any_word{0, ~Word{0}};

/// A register. An operation that may overflow is noted, and gives any word.
struct Intervals {
  Intervals() = default;
  Intervals(int width, Interval each);

  /// In memory an interval is one word, widened to fit. It is a fault to load any other word, short
  /// of a layout's shifts, or one from an earlier audit.
  static Intervals load(int width, const Word* from);
  void store(Word* to) const;

  int width = 0;
  Interval lanes[detail::block_words];
};

Intervals operator+(const Intervals& x, const Intervals& y);
Intervals operator-(const Intervals& x, const Intervals& y);
Intervals operator*(const Intervals& x, const Intervals& y);
Intervals operator&(const Intervals& x, const Intervals& y);
Intervals operator|(const Intervals& x, const Intervals& y);
Intervals operator<<(const Intervals& x, const Intervals& count);
Intervals operator>>(const Intervals& x, const Intervals& count);

/// The operations of kernel/lanes.hpp on these.
struct IntervalLanes {
  using Ints = Intervals;

  static void store_ints(Word* to, const Ints& x) { x.store(to); }
  static Ints window_from(int first, const Ints& low, const Ints& high);
  static Ints min(const Ints& x, const Ints& y);
  static Ints shift_out(const Ints& x, const Ints& count);

  /// The one branch on data. Each round must settle another lane.
  static bool any_above(const Ints& x, const Ints& limit);
};

}  // namespace nttmul::test
