#include "exactness/intervals.hpp"

#include <algorithm>
#include <bit>
#include <set>

namespace nttmul::test {
namespace {

using detail::DoubleWord;
using detail::low_bits;

// A stored interval is a tag and two ends. An end is some leading bits and their shift.
constexpr int leading_bits = 16;
constexpr int end_bits = leading_bits + 6;

Word tag() { return (0x9e370 + audit_number()) & low_bits(64 - 2 * end_bits); }

Word shortened(Word end) {
  const int shift = std::max(0, 64 - std::countl_zero(end) - leading_bits);
  return Word(shift) << leading_bits | end >> shift;
}

/// The words that shorten to this.
Interval lengthened(Word end) {
  const int shift = static_cast<int>((end & low_bits(end_bits)) >> leading_bits);
  const Word low = (end & low_bits(leading_bits)) << shift;
  return {low, low + low_bits(shift)};
}

bool is_shift_of_a_layout(const Word* word) {
  static const std::set<const Word*> all = [] {
    std::set<const Word*> found;
    for (int bits = detail::min_bits(0); bits <= detail::max_bits(detail::max_primes); ++bits) {
      for (const int digits : {1, detail::max_digits}) {
        for (const auto& shifts : detail::layout_for(bits, digits).shift) {
          for (const Word& shift : shifts) found.insert(&shift);
        }
      }
    }
    return found;
  }();
  return all.contains(word);
}

Interval loaded(const Word* from) {
  if (*from >> 2 * end_bits == tag()) {
    return {lengthened(*from >> end_bits).low, lengthened(*from).high};
  }
  if (is_shift_of_a_layout(from)) return {*from, *from};
  fault("a word is loaded that no kernel has stored");
  return any_word;
}

Interval unless_wrapped(DoubleWord low, DoubleWord high) {
  if (low >> 64 == 0 && high >> 64 == 0) return {static_cast<Word>(low), static_cast<Word>(high)};
  note_wrap();
  return any_word;
}

bool is_shift(Interval count) {
  if (count.high >= 64) fault("a shift by up to " + std::to_string(count.high));
  return count.high < 64;
}

template <class Operation>
Intervals lane_by_lane(const Intervals& xs, const Intervals& ys, Operation operation) {
  if (xs.width == 0 || xs.width != ys.width) fault("a register is used before it is set");
  Intervals result;
  result.width = std::min(xs.width, ys.width);
  for (int i = 0; i < result.width; ++i) result.lanes[i] = operation(xs.lanes[i], ys.lanes[i]);
  return result;
}

}  // namespace

Intervals::Intervals(int width, Interval each) : width(width) { std::fill_n(lanes, width, each); }

Intervals Intervals::load(int width, const Word* from) {
  Intervals x;
  x.width = width;
  for (int i = 0; i < width; ++i) x.lanes[i] = loaded(from + i);
  return x;
}

void Intervals::store(Word* to) const {
  for (int i = 0; i < width; ++i) {
    to[i] = (tag() << end_bits | shortened(lanes[i].low)) << end_bits | shortened(lanes[i].high);
  }
}

Intervals operator+(const Intervals& x, const Intervals& y) {
  return lane_by_lane(x, y, [](Interval a, Interval b) {
    return unless_wrapped(DoubleWord{a.low} + b.low, DoubleWord{a.high} + b.high);
  });
}

Intervals operator-(const Intervals& x, const Intervals& y) {
  return lane_by_lane(x, y, [](Interval a, Interval b) {
    return unless_wrapped(DoubleWord{a.low} - b.high, DoubleWord{a.high} - b.low);
  });
}

Intervals operator*(const Intervals& x, const Intervals& y) {
  return lane_by_lane(x, y, [](Interval a, Interval b) {
    return unless_wrapped(DoubleWord{a.low} * b.low, DoubleWord{a.high} * b.high);
  });
}

Intervals operator&(const Intervals& x, const Intervals& y) {
  return lane_by_lane(x, y, [](Interval a, Interval b) {
    return Interval{0, std::min(a.high, b.high)};
  });
}

Intervals operator|(const Intervals& x, const Intervals& y) {
  return lane_by_lane(x, y, [](Interval a, Interval b) {
    return Interval{std::max(a.low, b.low), low_bits(64 - std::countl_zero(a.high | b.high))};
  });
}

Intervals operator<<(const Intervals& x, const Intervals& count) {
  return lane_by_lane(x, count, [](Interval a, Interval n) {
    if (!is_shift(n)) return any_word;
    return unless_wrapped(DoubleWord{a.low} << n.low, DoubleWord{a.high} << n.high);
  });
}

Intervals operator>>(const Intervals& x, const Intervals& count) {
  return lane_by_lane(x, count, [](Interval a, Interval n) {
    return is_shift(n) ? Interval{a.low >> n.high, a.high >> n.low} : any_word;
  });
}

Intervals IntervalLanes::window_from(int first, const Ints& low, const Ints& high) {
  Ints x = low;
  for (int i = 0, from = first; i < x.width; ++i, ++from) {
    x.lanes[i] = from < x.width ? low.lanes[from] : high.lanes[from - x.width];
  }
  return x;
}

Intervals IntervalLanes::min(const Ints& x, const Ints& y) {
  return lane_by_lane(x, y, [](Interval a, Interval b) {
    return Interval{std::min(a.low, b.low), std::min(a.high, b.high)};
  });
}

Intervals IntervalLanes::shift_out(const Ints& x, const Ints& count) {
  return lane_by_lane(x, count, [](Interval /*a*/, Interval n) {
    is_shift(n);
    return any_word;
  });
}

bool IntervalLanes::any_above(const Ints& x, const Ints& limit) {
  bool is_possible = false;
  for (int i = 0; i < x.width; ++i) {
    const Word largest = x.lanes[i].high;
    if ((largest | limit.lanes[i].high) >> 63 != 0) fault("any_above has a word of 64 bits");
    is_possible = is_possible || largest > limit.lanes[i].low;
  }
  return ripples(is_possible, x.width);
}

}  // namespace nttmul::test
