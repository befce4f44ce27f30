// Polynomial products against NTL and the peers. Each library works on its own types: the
// conversions are not timed.
#include <NTL/ZZX.h>
#include <NTL/lzz_pX.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <nttmul/poly.hpp>
#include <string>
#include <vector>

#include "groups.hpp"
#include "harness/settings.hpp"

namespace nttmul::bench {
namespace {

using Residues = std::vector<std::uint64_t>;
using Integers = std::vector<mpz_class>;

constexpr std::uint64_t fft_prime = 998'244'353;
constexpr std::uint64_t prime_60 = (std::uint64_t{1} << 60) - 93;  // NTL takes none above 2^60

Residues random_residues(std::size_t n, std::uint64_t modulus) {
  Residues residues;
  for (const mp_limb_t limb : random_limbs(n)) residues.push_back(limb % modulus);
  return residues;
}

NTL::zz_pX to_ntl(const Residues& residues) {
  NTL::zz_pX polynomial;
  for (long i = std::ssize(residues) - 1; i >= 0; --i) {
    NTL::SetCoeff(polynomial, i, static_cast<long>(residues[i]));
  }
  return polynomial;
}

NTL::ZZX to_ntl(const Integers& integers) {
  NTL::ZZX polynomial;
  for (long i = std::ssize(integers) - 1; i >= 0; --i) {
    NTL::SetCoeff(polynomial, i, NTL::conv<NTL::ZZ>(integers[i].get_str().c_str()));
  }
  return polynomial;
}

Row modular(std::size_t n, std::uint64_t modulus) {
  // Told that the modulus has roots of unity, NTL too transforms modulo that prime alone.
  if (modulus == fft_prime) {
    NTL::zz_p::UserFFTInit(static_cast<long>(modulus));
  } else {
    NTL::zz_p::init(static_cast<long>(modulus));
  }
  const Residues a = random_residues(n, modulus);
  const Residues b = random_residues(n, modulus);
  const NTL::zz_pX ntl_a = to_ntl(a);
  const NTL::zz_pX ntl_b = to_ntl(b);
  NTL::zz_pX expected;
  std::map<std::string, Residues> results;
  const auto result = [&](const std::string& name) {
    return std::span(results[name] = Residues(2 * n - 1));
  };

  Race race;
  race.add("ntl", [&] { NTL::mul(expected, ntl_a, ntl_b); });
  race.add("nttmul", [&, r = result("nttmul")] { convolve(r, a, b, modulus); });
  for (const Peer& peer : settings().poly_peers) {
    if (!peer.takes(n, n)) continue;
    race.add(peer.name(), [&, r = result(peer.name())] {
      peer.function<Convolve>()(r.data(), a.data(), n, b.data(), n, modulus);
    });
  }
  const Times times = race.run();
  for (const auto& [name, r] : results) require_right((to_ntl(r) == expected) != 0, name);

  Row row = compare(times, n);
  double fastest = times.at("ntl");
  for (const auto& [name, seconds] : times) {
    if (name != "nttmul") fastest = std::min(fastest, seconds);
  }
  row.counters["vs_fastest"] = fastest / row.seconds;
  return row;
}

Row integral(std::size_t n, std::size_t bits) {
  gmp_randclass source(gmp_randinit_default);
  const auto random_integers = [&] {
    Integers integers(n);
    for (mpz_class& x : integers) x = source.get_z_bits(bits + 1) - (mpz_class(1) << bits);
    return integers;
  };
  const Integers a = random_integers();
  const Integers b = random_integers();
  const NTL::ZZX ntl_a = to_ntl(a);
  const NTL::ZZX ntl_b = to_ntl(b);
  NTL::ZZX expected;
  Integers r;
  Race race;
  race.add("ntl", [&] { NTL::mul(expected, ntl_a, ntl_b); });
  race.add("nttmul", [&] { r = convolve(a, b); });
  const Times times = race.run();
  require_right((to_ntl(r) == expected) != 0, "nttmul");
  return compare(times, n);
}

}  // namespace

void add_poly_groups() {
  constexpr Band lengths{4096, 1 << 22};
  add_band("mod30", lengths, [](std::size_t n) { return modular(n, fft_prime); });
  add_band("mod60", lengths, [](std::size_t n) { return modular(n, prime_60); });
  for (const auto& [length, bits] : {std::pair{1'000, 10'000}, {10'000, 1'000}, {100'000, 100}}) {
    add_case("zx/" + std::to_string(length) + "x" + std::to_string(bits), length,
             [length = length, bits = bits] { return integral(length, bits); });
  }
}

}  // namespace nttmul::bench
