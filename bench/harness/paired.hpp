// What the makers of operations share.
#pragma once

#include <gmpxx.h>

#include <array>
#include <map>
#include <memory>
#include <stdexcept>

#include "harness/operands.hpp"
#include "harness/operation.hpp"

namespace nttmul::bench {

using Settings = const nttmul_options*;

inline mpz_class random_number(std::size_t n) {
  const Limbs limbs = random_limbs(n);
  mpz_t view;
  return mpz_class(mpz_roinit_n(view, limbs.data(), std::ssize(limbs)));
}

struct Results {
  mpz_class first;
  mpz_class second;
  mpz_class third;
  std::string text;  // room for digits

  [[nodiscard]] mpz_ptr x() { return first.get_mpz_t(); }
  [[nodiscard]] mpz_ptr y() { return second.get_mpz_t(); }
  [[nodiscard]] mpz_ptr z() { return third.get_mpz_t(); }
};

/// ours(results, options) returns a status, and gmp(results) nothing. Both refer to `operands`.
template <class Ours, class Gmp>
Operation paired(const std::shared_ptr<const void>& operands, Ours ours, Gmp gmp,
                 std::size_t text_bytes = 0) {
  const auto results = std::make_shared<std::array<Results, 2>>();
  for (Results& each : *results) each.text.resize(text_bytes);
  return {[operands, ours, results](Settings options, std::size_t calls) {
            for (Results& mine = results->front(); calls != 0; --calls) {
              if (ours(mine, options) != NTTMUL_OK) throw std::runtime_error(nttmul_last_error());
            }
          },
          [gmp, results](std::size_t calls) {
            for (Results& theirs = results->back(); calls != 0; --calls) gmp(theirs);
          },
          [results] {
            const auto& [mine, theirs] = *results;
            return mine.first == theirs.first && mine.second == theirs.second &&
                   mine.third == theirs.third && mine.text == theirs.text;
          }};
}

struct Numbers {
  explicit Numbers(const std::vector<std::size_t>& sizes) {
    for (const std::size_t n : sizes) values.push_back(random_number(n));
    for (const mpz_class& value : values) pointers.push_back(value.get_mpz_t());
  }
  std::vector<mpz_class> values;
  std::vector<mpz_srcptr> pointers;
};

inline std::shared_ptr<Numbers> numbers(const std::vector<std::size_t>& sizes) {
  return std::make_shared<Numbers>(sizes);
}

/// For functions of one result and two operands.
template <auto Ours, auto Gmp>
Operation of_two(const mpz_class& first, const mpz_class& second) {
  const auto in = std::make_shared<std::array<mpz_class, 2>>(std::array{first, second});
  const mpz_srcptr a = in->front().get_mpz_t();
  const mpz_srcptr b = in->back().get_mpz_t();
  return paired(
      in, [=](Results& r, Settings with) { return Ours(r.x(), a, b, with); },
      [=](Results& r) { Gmp(r.x(), a, b); });
}

using Makers = std::map<std::string, Operation (*)(std::size_t)>;

/// Those of harness/number_theory.cpp.
Makers number_theory_makers();

}  // namespace nttmul::bench
