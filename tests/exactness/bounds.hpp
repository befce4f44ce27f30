// Arithmetic on worst cases: bounds on residues, and intervals of unsigned words.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

#include "exactness/contract.hpp"

namespace nttmul::test {

using detail::Word;

/// What was seen while some work ran on bounds.
struct Findings {
  std::size_t faults = 0;  ///< breaches of the contract
  std::string first_fault;
  std::size_t wraps = 0;    ///< word operations that may overflow
  std::size_t matches = 0;  ///< uses of the omission's rule
};

/// A reduction to leave out, so as to see that it is missed: every use, or only one.
struct Omission {
  const contract::Rule* rule = nullptr;
  std::optional<std::size_t> only{};
};

/// The work may use any threads, but only one audit may run at a time.
Findings audit(const std::function<void()>& work, const Omission& omission = {});

void fault(const std::string& what);

/// A fault unless every value of x is one of `limit`.
void expect(Bound x, Bound limit, const char* where);

/// The rule's result, after a check of its operand.
Bound apply(const contract::Rule& rule, Bound x);

/// The same for a reduction, which the audit may omit.
Bound apply_reduction(const contract::Rule& rule, Bound x);

/// The same values in another form, after a check against `limit`.
Bound convert(Bound x, Bound limit, Form form, const char* where);

Bound hull(Bound x, Bound y);
Bound operator+(Bound x, Bound y);
Bound operator-(Bound x, Bound y);

/// In memory. The word 0 is the plain value 0, as on every back end.
Word to_word(Bound x);
Bound to_bound(Word word);

/// All the words from `low` to `high`.
struct Interval {
  Word low = 0;
  Word high = 0;
};

inline constexpr Interval any_word{0, ~Word{0}};

Interval hull(Interval x, Interval y);
Interval operator+(Interval x, Interval y);
Interval operator-(Interval x, Interval y);
Interval operator*(Interval x, Interval y);
Interval operator&(Interval x, Interval y);
Interval operator|(Interval x, Interval y);
Interval operator<<(Interval x, Interval count);
Interval operator>>(Interval x, Interval count);

}  // namespace nttmul::test
