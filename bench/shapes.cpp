// Operands whose shape makes an operation trivial, and the forms of a tiny product in C++.
#include <nttmul/nttmul.hpp>
#include <vector>

#include "groups.hpp"
#include "harness/paired.hpp"

namespace nttmul::bench {
namespace {

using Z = mpz_class;

Z two_to_the(std::size_t bits) { return Z(1) << bits; }
Z odd_number(std::size_t n) { return random_number(n) | 1; }

/// Both calls get pointers to the values, which the operation owns.
template <class Ours, class Gmp>
Operation on(std::initializer_list<Z> values, Ours ours, Gmp gmp) {
  const auto in = numbers({});
  in->values = values;
  for (const Z& value : in->values) in->pointers.push_back(value.get_mpz_t());
  const mpz_srcptr* const x = in->pointers.data();
  return paired(
      in, [=](Results& r, Settings with) { return ours(r, x, with); },
      [=](Results& r) { gmp(r, x); });
}

template <auto Ours, auto Gmp>
Operation divide(const Z& n, const Z& d) {
  return on(
      {n, d},
      [](Results& r, auto x, Settings with) { return Ours(r.x(), r.y(), x[0], x[1], with); },
      [](Results& r, auto x) { Gmp(r.x(), r.y(), x[0], x[1]); });
}

int truncated_quotient(mpz_ptr q, mpz_srcptr n, mpz_srcptr d, Settings with) {
  return nttmul_mpz_tdiv_qr(q, nullptr, n, d, with);
}

Operation modular_power(const Z& a, const Z& e, const Z& m) {
  return on(
      {a, e, m},
      [](Results& r, auto x, Settings with) {
        return nttmul_mpz_powm(r.x(), x[0], x[1], x[2], with);
      },
      [](Results& r, auto x) { mpz_powm(r.x(), x[0], x[1], x[2]); });
}

Operation power(const Z& a, unsigned long e) {
  return on(
      {a},
      [=](Results& r, auto x, Settings with) { return nttmul_mpz_pow_ui(r.x(), x[0], e, with); },
      [=](Results& r, auto x) { mpz_pow_ui(r.x(), x[0], e); });
}

Operation root(const Z& a, unsigned long k) {
  return on(
      {a},
      [=](Results& r, auto x, Settings with) {
        return nttmul_mpz_rootrem(r.x(), r.y(), x[0], k, with);
      },
      [=](Results& r, auto x) { mpz_rootrem(r.x(), r.y(), x[0], k); });
}

Operation cofactors(const Z& a, const Z& b) {
  return on(
      {a, b},
      [](Results& r, auto x, Settings with) {
        return nttmul_mpz_gcdext(r.x(), r.y(), r.z(), x[0], x[1], with);
      },
      [](Results& r, auto x) { mpz_gcdext(r.x(), r.y(), r.z(), x[0], x[1]); });
}

/// B^n - 1 + 1 - 1 ..., in as many terms. GMP's program adds the small ones first.
Operation alternating_sum(std::size_t n) {
  const auto in = std::make_shared<std::pair<std::array<Z, 2>, std::vector<nttmul_summand>>>();
  in->first = {two_to_the(64 * n), 1};
  const mpz_srcptr one = in->first[1].get_mpz_t();
  std::vector<nttmul_summand>& terms = in->second;
  for (std::size_t i = 0; i < n / 10; ++i) terms.push_back({one, one, i % 2 == 0 ? 1 : 0});
  terms.push_back({in->first[0].get_mpz_t(), one, 0});
  return paired(
      in,
      [&](Results& r, Settings with) {
        return nttmul_mpz_sum_of_products(r.x(), terms.data(), terms.size(), with);
      },
      [&](Results& r) {
        r.first = 0;
        for (const auto& [a, b, subtract] : terms)
          (subtract != 0 ? mpz_submul : mpz_addmul)(r.x(), a, b);
      });
}

/// make(a multiple of d, d), for d of n limbs and a factor of qn.
Operation multiple(std::size_t n, std::size_t qn, Operation (*make)(const Z&, const Z&)) {
  const Z d = odd_number(n);
  return make(d * random_number(qn), d);
}

Makers shapes() {
  using Size = std::size_t;
  static constexpr auto both = divide<nttmul_mpz_tdiv_qr, mpz_tdiv_qr>;
  static constexpr auto floor = divide<nttmul_mpz_fdiv_qr, mpz_fdiv_qr>;
  static constexpr auto quotient = of_two<truncated_quotient, mpz_tdiv_q>;
  static constexpr auto exact = of_two<nttmul_mpz_divexact, mpz_divexact>;
  static constexpr auto gcd = of_two<nttmul_mpz_gcd, mpz_gcd>;
  static constexpr auto any = random_number;
  return {
      {"divide-by-power", [](Size n) { return both(any(2 * n), two_to_the(64 * n + 5)); }},
      {"divide-by-shifted-word", [](Size n) { return both(any(2 * n), any(1) << 64 * n); }},
      {"divide-by-shifted-pair", [](Size n) { return both(any(2 * n), any(2) << 64 * n); }},
      {"divide-by-word", [](Size n) { return both(any(n), any(1)); }},
      {"divide-by-pair", [](Size n) { return both(any(n), any(2)); }},
      {"divide-to-word", [](Size n) { return both(any(n), any(n) >> 60); }},
      {"divide-to-zero", [](Size n) { return both(any(n - 1), any(n)); }},
      {"floor-to-word", [](Size n) { return floor(-any(n), any(n) >> 60); }},
      {"quotient-by-power", [](Size n) { return quotient(any(2 * n), two_to_the(64 * n + 5)); }},
      {"quotient-word", [](Size n) { return quotient(any(n), any(n) >> 60); }},
      {"quotient-word-exact", [](Size n) { return multiple(n, 1, quotient); }},
      {"quotient-30", [](Size n) { return quotient(any(n + 29), any(n)); }},
      {"exact-word", [](Size n) { return multiple(n, 1, exact); }},
      {"exact-30", [](Size n) { return multiple(n, 30, exact); }},
      {"exact-by-word", [](Size n) { return multiple(1, n, exact); }},
      {"exact-by-power", [](Size n) { return exact(any(n) << 64 * n, two_to_the(64 * n - 5)); }},
      {"mod-power",
       [](Size n) { return of_two<nttmul_mpz_mod, mpz_mod>(-any(2 * n), two_to_the(64 * n)); }},
      {"mod-word", [](Size n) { return of_two<nttmul_mpz_mod, mpz_mod>(-any(n), any(1)); }},
      {"pow-first", [](Size n) { return power(any(n), 1); }},
      {"pow-of-two", [](Size n) { return power(-4, 32 * n + 1); }},
      {"powm-of-zero", [](Size n) { return modular_power(0, any(1), odd_number(n)); }},
      {"powm-of-one", [](Size n) { return modular_power(-1, 3, odd_number(n)); }},
      {"powm-below", [](Size n) { return modular_power(3, 5, odd_number(n)); }},
      {"powm-vanishing", [](Size n) { return modular_power(2, any(n), two_to_the(64 * n)); }},
      {"powm-nearly-vanishing", [](Size n) { return modular_power(6, any(2), Z(7) << 64 * n); }},
      {"powm-modulo-power",
       [](Size n) { return modular_power(odd_number(n), 3, two_to_the(64 * n)); }},
      {"root-of-one-bit", [](Size n) { return root(any(n), 64 * n); }},
      {"root-of-few-bits", [](Size n) { return root(any(n), 16 * n + 1); }},
      {"gcd-equal",
       [](Size n) { return multiple(n, 1, [](const Z&, const Z& d) { return gcd(d, d); }); }},
      {"gcd-multiple", [](Size n) { return multiple(n, 1, gcd); }},
      {"gcd-neighbours",
       [](Size n) { return multiple(n, 1, [](const Z& a, const Z&) { return gcd(a, a + 1); }); }},
      {"gcd-power", [](Size n) { return gcd(any(n), two_to_the(64 * n)); }},
      {"gcd-word", [](Size n) { return gcd(any(n), any(1)); }},
      {"gcd-lopsided", [](Size n) { return gcd(any(n), any(8)); }},
      {"gcdext-multiple", [](Size n) { return multiple(n, 1, cofactors); }},
      {"gcdext-word", [](Size n) { return cofactors(any(n), any(1)); }},
      {"invert-word",
       [](Size n) { return of_two<nttmul_mpz_invert, mpz_invert>(3, 3 * any(n) + 1); }},
      {"lcm-word", [](Size n) { return of_two<nttmul_mpz_lcm, mpz_lcm>(any(n), any(1)); }},
      {"lcm-multiple", [](Size n) { return multiple(n, 1, of_two<nttmul_mpz_lcm, mpz_lcm>); }},
      {"sum-alternating", alternating_sum}};
}

Row time_shape(const Operation& operation, std::size_t n) {
  nttmul_options watched = NTTMUL_OPTIONS_INIT;
  watched.memory_limit = 1024 * n + (1 << 20);
  watched.progress = [](double /*fraction*/, void* /*context*/) {};
  const Limbs a = random_limbs(n);
  const Limbs b = random_limbs(n);
  Limbs r(2 * n);
  Race race;
  race.add_batch("nttmul", [&](std::size_t calls) { operation.ours(nullptr, calls); });
  race.add_batch("watched", [&](std::size_t calls) { operation.ours(&watched, calls); });
  race.add_batch("gmp", operation.gmp, 1);
  race.add("product", [&] { fft_mul(r, a, b); });
  const Times times = race.run();
  require_right(operation.agree(), "nttmul");
  const double ours = times.at("nttmul");
  return {ours,
          {{"cost", ours / times.at("product")},
           {"watched_cost", times.at("watched") / times.at("product")},
           {"slowdown", ours / times.at("gmp")},
           {"ns_extra", 1e9 * (ours - times.at("gmp"))}}};
}

Row time_forms(std::size_t n) {
  const Z a = random_number(n);
  const Z b = random_number(n);
  std::array<Z, 3> r;
  Race race;
  race.add("nttmul", [&] { mul(r[0], a, b); });
  race.add("returned", [&] { r[1] = fft_mul(a, b); });
  race.add("gmpxx", [&] { r[2] = a * b; });
  const Times times = race.run();
  require_right(r[0] == r[2] && r[1] == r[2], "nttmul");
  return compare(times, 1);
}

}  // namespace

void add_shape_groups() {
  for (const auto& [name, make] : shapes()) {
    for (const std::size_t n : {100, 2'000, 100'000}) {
      add_sized_case("trivial/" + name, n,
                     [make = make](std::size_t size) { return time_shape(make(size), size); });
    }
  }
  for (const std::size_t n : {1, 2, 8}) add_sized_case("forms", n, time_forms);
}

}  // namespace nttmul::bench
