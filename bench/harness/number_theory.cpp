// The operations of <nttmul/number_theory.hpp>, and roots of higher degree.
#include <cmath>
#include <nttmul/number_theory.hpp>

#include "harness/paired.hpp"

namespace nttmul::bench {
namespace {

/// Euclid's algorithm is fast on numbers whose branches the CPU has learnt. So each call takes the
/// next of several pairs, and `agree` compares the results for the first.
template <class Ours, class Gmp>
Operation on_fresh_pairs(std::size_t n, Ours ours, Gmp gmp, bool coprime = false) {
  const auto in = numbers(std::vector<std::size_t>(2 * (4096 / n + 1), n));
  for (std::size_t i = 0; coprime && i < in->values.size(); i += 2) {
    while (nttmul::gcd(in->values[i], in->values[i + 1]) != 1) ++in->values[i];
  }
  release_memory();  // or the peak of a first call would leave out what those gcds have mapped
  const auto turns = std::make_shared<std::array<std::size_t, 2>>();
  const auto next = [&pointers = in->pointers, turns](std::size_t side) {
    std::size_t& turn = (*turns)[side];
    const mpz_srcptr* const pair = &pointers[turn];
    turn = turn + 2 == pointers.size() ? 0 : turn + 2;
    return pair;
  };
  Operation operation = paired(
      in, [=](Results& r, Settings with) { return ours(r, next(0), with); },
      [=](Results& r) { gmp(r, next(1)); });
  if (in->values.size() == 2) return operation;
  operation.agree = [operation, turns] {
    *turns = {};
    operation.ours(nullptr, 1);
    operation.gmp(1);
    return operation.agree();
  };
  return operation;
}

template <auto Ours, auto Gmp, bool Coprime = false>
Operation of_pair(std::size_t n) {
  return on_fresh_pairs(
      n,
      [](Results& r, const mpz_srcptr* x, Settings with) { return Ours(r.x(), x[0], x[1], with); },
      [](Results& r, const mpz_srcptr* x) { Gmp(r.x(), x[0], x[1]); }, Coprime);
}

Operation cofactors(std::size_t n) {
  return on_fresh_pairs(
      n,
      [](Results& r, const mpz_srcptr* x, Settings with) {
        return nttmul_mpz_gcdext(r.x(), r.y(), r.z(), x[0], x[1], with);
      },
      [](Results& r, const mpz_srcptr* x) { mpz_gcdext(r.x(), r.y(), r.z(), x[0], x[1]); });
}

Operation kth_root(std::size_t limbs, unsigned long k, bool remainder) {
  const auto in = numbers({limbs});
  const mpz_srcptr a = in->pointers[0];
  return paired(
      in,
      [=](Results& r, Settings with) {
        return nttmul_mpz_rootrem(r.x(), remainder ? r.y() : nullptr, a, k, with);
      },
      [=](Results& r) {
        remainder ? mpz_rootrem(r.x(), r.y(), a, k) : static_cast<void>(mpz_root(r.x(), a, k));
      });
}

template <auto Ours, auto Gmp, class... Index>
Operation sequence(Index... index) {
  return paired(
      nullptr, [=](Results& r, Settings with) { return Ours(r.x(), index..., with); },
      [=](Results& r) { Gmp(r.x(), index...); });
}

/// The index at which `bits`, which rises, reaches n limbs.
template <class Bits>
unsigned long index_for(std::size_t n, Bits bits) {
  unsigned long index = 0;
  for (unsigned long step = 1UL << 34; step != 0; step /= 2) {
    if (bits(static_cast<double>(index + step)) < 64.0 * static_cast<double>(n)) index += step;
  }
  return index;
}

double factorial_bits(double n) { return std::lgamma(n + 1) / std::log(2); }

Operation factorial(std::size_t n) {
  return sequence<nttmul_mpz_fac_ui, mpz_fac_ui>(index_for(n, factorial_bits));
}

Operation thin_binomial(std::size_t n) {
  const unsigned long k = index_for(n, [](double x) { return 40 * x - factorial_bits(x); });
  return sequence<nttmul_mpz_bin_uiui, mpz_bin_uiui>(1UL << 40, k);
}

}  // namespace

Makers number_theory_makers() {
  using Size = std::size_t;
  return {
      {"gcd", of_pair<nttmul_mpz_gcd, mpz_gcd>},
      {"gcdext", cofactors},
      {"invert", of_pair<nttmul_mpz_invert, mpz_invert, true>},
      {"lcm", of_pair<nttmul_mpz_lcm, mpz_lcm>},
      {"cube-root", [](Size n) { return kth_root(3 * n, 3, true); }},
      {"cube-root-alone", [](Size n) { return kth_root(3 * n, 3, false); }},
      {"high-root", [](Size n) { return kth_root(n, 1'001, true); }},
      {"factorial", factorial},
      {"fibonacci", [](Size n) { return sequence<nttmul_mpz_fib_ui, mpz_fib_ui>(92 * n + n % 2); }},
      {"primorial",
       [](Size n) { return sequence<nttmul_mpz_primorial_ui, mpz_primorial_ui>(44 * n); }},
      {"binomial",
       [](Size n) { return sequence<nttmul_mpz_bin_uiui, mpz_bin_uiui>(64 * n, 32 * n); }},
      {"binomial-thin", thin_binomial}};
}

}  // namespace nttmul::bench
