#include "exactness/bounds.hpp"

#include <algorithm>
#include <bit>
#include <mutex>

namespace nttmul::test {
namespace {

using detail::DoubleWord;

std::mutex findings_mutex;
Findings findings;
Omission current_omission;

std::string describe(Bound x) {
  const auto units = [](int grains) { return std::to_string(double(grains) / grains_per_unit); };
  const std::string range = " [" + units(x.low) + ", " + units(x.high) + "]";
  switch (x.form) {
    case Form::plain:
      return "plain" + range;
    case Form::lifted:
      return "lifted" + range;
    case Form::digit:
      return "a digit";
    case Form::residue:
      return "a residue";
    case Form::companion:
      return "a companion";
    case Form::term:
      return "a term";
    default:
      return "something unknown";
  }
}

/// Digits and residues are plain values too.
Form widened(Form form) {
  return form == Form::digit || form == Form::residue ? Form::plain : form;
}

bool is_omitted(const contract::Rule& rule) {
  if (&rule != current_omission.rule) return false;
  const std::lock_guard lock(findings_mutex);
  const std::size_t use = findings.matches++;
  return current_omission.only.value_or(use) == use;
}

/// A sum or difference whose operands' lifts add up to `lifts`.
Bound combine(Bound x, Bound y, int lifts, int low, int high) {
  const auto is_number = [](Bound z) {
    return widened(z.form) == Form::plain || z.form == Form::lifted;
  };
  if (!is_number(x) || !is_number(y) || lifts < 0 || lifts > 1) {
    fault("cannot combine " + describe(x) + " with " + describe(y));
  }
  const Bound limit = lifts == 1 ? contract::any_lifted : contract::any_plain;
  expect(between(limit.form, low, high), limit, "a sum or difference");
  return between(limit.form, std::max<int>(low, limit.low), std::min<int>(high, limit.high));
}

int lifts(Bound x) { return x.form == Form::lifted ? 1 : 0; }

Interval unless_wrapped(DoubleWord low, DoubleWord high) {
  if (low >> 64 == 0 && high >> 64 == 0) return {static_cast<Word>(low), static_cast<Word>(high)};
  const std::lock_guard lock(findings_mutex);
  ++findings.wraps;
  return any_word;
}

bool is_shift(Interval count) {
  if (count.high >= 64) fault("a shift by up to " + std::to_string(count.high));
  return count.high < 64;
}

}  // namespace

Findings audit(const std::function<void()>& work, const Omission& omission) {
  findings = {};
  current_omission = omission;
  work();
  current_omission = {};
  return findings;
}

void fault(const std::string& what) {
  const std::lock_guard lock(findings_mutex);
  if (findings.faults++ == 0) findings.first_fault = what;
}

void expect(Bound x, Bound limit, const char* where) {
  const bool has_form = x.form == limit.form || widened(x.form) == limit.form;
  if (has_form && limit.low <= x.low && x.high <= limit.high) return;
  fault(std::string(where) + " has " + describe(x) + " for " + describe(limit));
}

Bound apply(const contract::Rule& rule, Bound x) {
  expect(x, rule.from, rule.name);
  return rule.to;
}

Bound apply_reduction(const contract::Rule& rule, Bound x) {
  return is_omitted(rule) ? convert(x, rule.from, rule.to.form, rule.name) : apply(rule, x);
}

Bound convert(Bound x, Bound limit, Form form, const char* where) {
  expect(x, limit, where);
  return {form, x.low, x.high};
}

Bound hull(Bound x, Bound y) {
  if (x.form != y.form && widened(x.form) != widened(y.form)) return {};
  return {x.form == y.form ? x.form : Form::plain, std::min(x.low, y.low),
          std::max(x.high, y.high)};
}

Bound operator+(Bound x, Bound y) {
  return combine(x, y, lifts(x) + lifts(y), x.low + y.low, x.high + y.high);
}

Bound operator-(Bound x, Bound y) {
  return combine(x, y, lifts(x) - lifts(y), x.low - y.high, x.high - y.low);
}

Word to_word(Bound x) { return std::bit_cast<Word>(x); }
Bound to_bound(Word word) { return word == 0 ? plain(0) : std::bit_cast<Bound>(word); }

Interval hull(Interval x, Interval y) { return {std::min(x.low, y.low), std::max(x.high, y.high)}; }

Interval operator+(Interval x, Interval y) {
  return unless_wrapped(DoubleWord{x.low} + y.low, DoubleWord{x.high} + y.high);
}

Interval operator-(Interval x, Interval y) {
  return unless_wrapped(DoubleWord{x.low} - y.high, DoubleWord{x.high} - y.low);
}

Interval operator*(Interval x, Interval y) {
  return unless_wrapped(DoubleWord{x.low} * y.low, DoubleWord{x.high} * y.high);
}

Interval operator&(Interval x, Interval y) { return {0, std::min(x.high, y.high)}; }

Interval operator|(Interval x, Interval y) {
  return {std::max(x.low, y.low), detail::low_bits(64 - std::countl_zero(x.high | y.high))};
}

Interval operator<<(Interval x, Interval count) {
  if (!is_shift(count)) return any_word;
  return unless_wrapped(DoubleWord{x.low} << count.low, DoubleWord{x.high} << count.high);
}

Interval operator>>(Interval x, Interval count) {
  return is_shift(count) ? Interval{x.low >> count.high, x.high >> count.low} : any_word;
}

}  // namespace nttmul::test
