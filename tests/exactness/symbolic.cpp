#include "exactness/symbolic.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace nttmul::test {
namespace {

struct Unknown {
  bool is_integer;
  Expr expansion;  // in free unknowns: itself, if it is one
  Span span;
};

/// One path through a proof.
struct Case {
  std::vector<Unknown> unknowns;
  std::map<std::pair<Expr, mpz_class>, Expr> quotients;
  std::map<Expr, Span> facts;  // from the branches: in free unknowns, with no constant term
  std::vector<bool> answers;   // to the branches, repeated from the last case as far as they go
  std::size_t answered = 0;
};

Case current;

/// No numbers take this path.
struct Impossible : std::exception {};

Expr next_unknown() { return {1, {static_cast<int>(current.unknowns.size())}}; }

Expr add_unknown(Unknown unknown) {
  Expr added = next_unknown();
  current.unknowns.push_back(std::move(unknown));
  return added;
}

/// x in free unknowns.
Expr expanded(const Expr& x) {
  Expr sum;
  for (const auto& [monomial, coefficient] : x.terms()) {
    Expr product = coefficient;
    for (const int i : monomial) {
      product = product * current.unknowns[i].expansion;
    }
    sum += product;
  }
  return sum;
}

Span operator+(const Span& x, const Span& y) { return {x.low + y.low, x.high + y.high}; }

Span operator*(const Span& x, const Span& y) {
  if (x.low >= 0 && y.low >= 0) return {x.low * y.low, x.high * y.high};
  const auto [low, high] =
      std::minmax<mpq_class>({x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high});
  return {low, high};
}

Span meet(const Span& x, const Span& y) {
  return {std::max(x.low, y.low), std::min(x.high, y.high)};
}

Span term_by_term(const Expr& x) {
  Span sum;
  for (const auto& [monomial, coefficient] : x.terms()) {
    Span product{1, 1};
    for (const int i : monomial) product = product * current.unknowns[i].span;
    sum.low += coefficient * (coefficient < 0 ? product.high : product.low);
    sum.high += coefficient * (coefficient < 0 ? product.low : product.high);
  }
  return sum;
}

void learn(const Expr& x, const Span& span) {
  const Expr free = expanded(x);
  const mpq_class constant = free.coefficient();
  const Span shifted{span.low - constant, span.high - constant};
  Span& known = current.facts.try_emplace(free - constant, shifted).first->second;
  known = meet(known, shifted);
}

/// The narrowest of three polynomials that are congruent to the integer x modulo m.
std::pair<Expr, Span> narrowest(const Expr& x, const mpz_class& m) {
  std::pair best{x, span_of(x)};
  Expr without_multiples;
  for (const auto& [monomial, c] : x.terms()) {
    if (c.get_num() % m != 0) without_multiples.add_term(c, monomial);
  }
  for (const Expr& other : {without_multiples, with_small_coefficients(x, m)}) {
    if (other == x) continue;
    const Span span = span_of(other);
    if (span.high - span.low < best.second.high - best.second.low) best = {other, span};
  }
  return best;
}

}  // namespace

Expr::Expr(const mpq_class& coefficient, Monomial monomial) {
  if (coefficient != 0) terms_.emplace(std::move(monomial), coefficient);
}

mpq_class Expr::coefficient(const Monomial& monomial) const {
  const auto term = terms_.find(monomial);
  return term == terms_.end() ? 0 : term->second;
}

void Expr::add_term(const mpq_class& coefficient, const Monomial& monomial) {
  const auto [term, is_new] = terms_.try_emplace(monomial, coefficient);
  if (!is_new) term->second += coefficient;
  if (term->second == 0) terms_.erase(term);
}

Expr& Expr::operator+=(const Expr& other) {
  for (const auto& [monomial, coefficient] : other.terms_) add_term(coefficient, monomial);
  return *this;
}

Expr operator+(Expr x, const Expr& y) { return std::move(x += y); }
Expr operator-(const Expr& x, const Expr& y) { return -y + x; }
Expr operator-(const Expr& x) { return x / -1; }
Expr operator/(const Expr& x, const mpq_class& divisor) { return x * mpq_class(1 / divisor); }

Expr operator*(const Expr& x, const Expr& y) {
  Expr product;
  Expr::Monomial monomial;
  for (const auto& [x_monomial, x_coefficient] : x.terms()) {
    for (const auto& [y_monomial, y_coefficient] : y.terms()) {
      monomial.clear();
      std::ranges::merge(x_monomial, y_monomial, std::back_inserter(monomial));
      product.add_term(x_coefficient * y_coefficient, monomial);
    }
  }
  return product;
}

mpq_class power_of_two(int exponent) {
  const mpq_class one = 1;
  return exponent >= 0 ? mpq_class(one << exponent) : mpq_class(one >> -exponent);
}

mpz_class floor(const mpq_class& x) {
  mpz_class quotient;
  mpz_fdiv_q(quotient.get_mpz_t(), x.get_num_mpz_t(), x.get_den_mpz_t());
  return quotient;
}

void for_each_case(Action proof) {
  std::vector<bool> answers;
  bool any_possible = false;
  while (true) {
    current = {};
    current.answers = answers;
    try {
      proof();
      any_possible = true;
    } catch (const Impossible&) {
    }
    answers = current.answers;
    while (!answers.empty() && !answers.back()) answers.pop_back();
    if (answers.empty()) break;
    answers.back() = false;
  }
  require(any_possible, "some case is possible");
}

Expr any_integer(const mpz_class& low, const mpz_class& high) {
  return add_unknown({true, next_unknown(), {low, high}});
}

Expr any_real(const mpq_class& low, const mpq_class& high) {
  return add_unknown({false, next_unknown(), {low, high}});
}

bool has_unknowns() { return !current.unknowns.empty(); }

Expr integer_near(const Expr& x, const mpq_class& low, const mpq_class& high) {
  const Span span = span_of(x) + Span{low, high};
  const mpz_class least = -floor(-span.low);  // so a quotient of positive numbers is not negative
  return add_unknown({true, expanded(x) + any_real(low, high), {least, span.high}});
}

Span span_of(const Expr& x) {
  const Expr free = expanded(x);
  Span span = meet(term_by_term(free), term_by_term(x));
  for (const auto& [known, known_span] : current.facts) {
    // Any multiple of a fact may be split off; this one cancels a term.
    const auto shared = std::ranges::find_if(
        known.terms(), [&](const auto& term) { return free.terms().contains(term.first); });
    if (shared == known.terms().end()) continue;
    const mpq_class multiple = free.coefficient(shared->first) / shared->second;
    span =
        meet(span, known_span * Span{multiple, multiple} + term_by_term(free - known * multiple));
  }
  if (const mpq_class step = granularity(x); step != 0) {
    span = {-floor(-span.low / step) * step, floor(span.high / step) * step};
  }
  if (span.low > span.high) throw Impossible();
  return span;
}

void remember(const Expr& x) { learn(x, span_of(x)); }

mpq_class granularity(const Expr& x) {
  mpz_class numerator = 0;
  mpz_class denominator = 1;
  for (const auto& [monomial, coefficient] : x.terms()) {
    if (!std::ranges::all_of(monomial, [](int i) { return current.unknowns[i].is_integer; })) {
      return 0;
    }
    numerator = gcd(numerator, coefficient.get_num());
    denominator = lcm(denominator, coefficient.get_den());
  }
  return {numerator, denominator};
}

bool is_multiple(const Expr& x, const mpq_class& step) {
  const mpq_class steps = granularity(x) / step;
  return x.terms().empty() || (steps != 0 && steps.get_den() == 1);
}

void require(bool holds, const std::string& claim) {
  if (!holds) throw Unproved("cannot show that " + claim);
}

void require_within(const Expr& x, const Span& limits, const std::string& what) {
  const Span span = span_of(x);
  if (limits.low <= span.low && span.high <= limits.high) return;
  const auto text = [](const Span& s) {
    return "[" + floor(s.low).get_str() + ", " + floor(s.high).get_str() + "]";
  };
  require(false, what + " is in " + text(limits) + ", only that it is in " + text(span));
}

void require_equal(const Expr& x, const Expr& y) { require_within(x - y, {0, 0}, "the error"); }

bool is_negative(const Expr& x) {
  require(is_multiple(x, 1), "a branch is on an integer");
  const Span span = span_of(x);
  if (span.low >= 0 || span.high < 0) return span.high < 0;
  if (current.answered == current.answers.size()) current.answers.push_back(true);
  const bool negative = current.answers[current.answered++];
  learn(x, negative ? Span{span.low, -1} : Span{0, span.high});
  return negative;
}

Expr with_small_coefficients(const Expr& x, const mpz_class& m) {
  require(is_multiple(x, 1), "a dividend is an integer");
  Expr small;
  for (const auto& [monomial, c] : x.terms()) {
    small.add_term(c - m * floor(c / m + mpq_class(1, 2)), monomial);
  }
  return small;
}

Expr floor_div(const Expr& x, const mpz_class& m) {
  const auto [narrow, span] = narrowest(x, m);
  const mpz_class last = floor(span.high / m);
  if (last - floor(span.low / m) <= 1) {
    const bool below = is_negative(narrow - mpz_class(last * m));
    return (x - narrow) / m + mpz_class(below ? last - 1 : last);
  }
  // Congruent dividends share one unknown, so that their remainders cancel.
  const Expr small = with_small_coefficients(x, m);
  const auto [quotient, is_new] = current.quotients.try_emplace({small, m});
  if (is_new) quotient->second = integer_near(small / m, mpq_class(1 - m, m), 0);
  return (x - small) / m + quotient->second;
}

Expr modulo(const Expr& x, const mpz_class& m) { return x - floor_div(x, m) * m; }

int branch_on_remainder(const Expr& x, int m) {
  const auto [narrow, span] = narrowest(x, m);
  require(span.high - span.low < 4 * m, "a remainder has few cases");
  mpz_class value = floor(span.low);
  while (!is_negative(narrow - mpz_class(value + 1))) ++value;
  return static_cast<int>(mpz_fdiv_ui(value.get_mpz_t(), m));
}

Expr centred(const Expr& x, const mpz_class& m) {
  const auto [narrow, span] = narrowest(x, m);
  return narrow - mpz_class(m * floor((span.low + span.high + m) / (2 * m)));
}

Expr nearest_integer(const Expr& x) {
  const mpq_class half(1, 2);
  Expr whole = floor(x.coefficient() + half);
  for (const auto& [monomial, c] : x.terms()) {
    if (!monomial.empty() && is_multiple({c, monomial}, 1)) whole.add_term(c, monomial);
  }
  const Span rest = span_of(x - whole);
  return -half < rest.low && rest.high < half ? whole : integer_near(x, -half, half);
}

}  // namespace nttmul::test
