#include "fuzz/random_call.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <nttmul/nttmul.hpp>
#include <utility>

#include "support/calculation.hpp"
#include "support/child.hpp"
#include "support/pairs.hpp"
#include "support/trial.hpp"

namespace nttmul::test {
namespace {

/// Below 2^bits, with every bit length as likely as another.
std::uint64_t choose_magnitude(const Choose& choose, unsigned bits) {
  const std::uint64_t length = choose(bits);
  if (length == 0) return 0;
  const std::uint64_t top = std::uint64_t{1} << (length - 1);
  return top + choose(top - 1);
}

Limbs choose_operand(const Choose& choose, std::size_t n, std::span<const std::uint8_t> patch) {
  Rng source(choose(UINT32_MAX));
  Limbs limbs = any_limbs(n, source);
  if (choose(7) == 7) std::fill(limbs.end() - static_cast<long>(choose(n)), limbs.end(), 0);
  const auto bytes = std::as_writable_bytes(std::span(limbs));
  const std::size_t count = std::min(patch.size(), bytes.size());
  if (count > 0) std::memcpy(&bytes[choose(bytes.size() - count)], patch.data(), count);
  return limbs;
}

std::uint64_t choose_modulus(const Choose& choose) {
  // Primes with many roots of unity, with few and with none to spare, and 2^64.
  constexpr std::array<std::uint64_t, 8> special = {
      998'244'353, 65'537, 7'681, 0xffe200000001, 0xffffffff00000001, 1'000'000'007, 2, 0};
  return choose(1) == 0 ? special[choose(special.size() - 1)] : choose_magnitude(choose, 64);
}

std::uint64_t choose_parameter(const Choose& choose, Call call, std::size_t an, unsigned bits) {
  if (call == Call::convolution) return choose_modulus(choose);
  if (call == Call::integers) return choose(11);
  const std::size_t n = std::max<std::size_t>(choose(1) ? choose_magnitude(choose, bits) : an, 1);
  return call == Call::cyclic && choose(1) == 0 ? next_cyclic_size(n) : n;
}

Trial choose_trial(const Choose& choose, Call call, std::size_t an, std::size_t bn, unsigned bits,
                   std::span<const std::uint8_t> patch) {
  Limbs a = choose_operand(choose, an, patch.first(patch.size() / 2));
  Limbs b = choose_operand(choose, bn, patch.subspan(patch.size() / 2));
  return {call, std::move(a), std::move(b), choose_parameter(choose, call, an, bits)};
}

/// Half of these lie at an edge: near a multiple, a square or a power of the base.
std::vector<mpz_class> choose_integers(const Choose& choose, Function function, std::size_t an,
                                       std::size_t bn, std::span<const std::uint8_t> patch) {
  const auto integer = [&](std::size_t n, std::span<const std::uint8_t> bytes = {}) {
    return mpz_class(to_mpz(choose_operand(choose, n, bytes)) * (choose(1) == 0 ? 1 : -1));
  };
  const mpz_class a = integer(an, patch.first(patch.size() / 2));
  const mpz_class b = integer(bn, patch.subspan(patch.size() / 2));
  const mpz_class nonzero = b == 0 ? 1 : b;
  const bool at_edge = choose(1) == 0;
  const long offset = static_cast<long>(choose(2)) - 1;
  switch (function) {
    case Function::sqrtrem:
    case Function::sqrt:
      return {abs(at_edge ? a * a + offset : a)};
    case Function::divexact:
    case Function::prepared_divexact: {
      const mpz_class d = at_edge ? nonzero + (mpz_class(sgn(nonzero)) << 64 * bn) : nonzero;
      return {a * d, d};
    }
    case Function::gcd:
    case Function::gcdext:
    case Function::cofactor:
    case Function::lcm:
    case Function::invert: {
      // GMP takes seconds beyond these sizes.
      constexpr std::size_t most = 4'000;
      Rng source(choose(UINT32_MAX));
      auto [x, y] = at_edge ? hard_pair(1 + an % most, source)
                            : std::array<mpz_class, 2>{a >> 64 * (an - an % most),
                                                       b >> 64 * (bn - bn % most)};
      if (function == Function::invert) return {x == 0 ? 1 : x, coprime_to(x == 0 ? 1 : x, y)};
      return {x * (offset < 0 ? -1 : 1), y};
    }
    case Function::rootrem:
    case Function::root: {
      const unsigned long k = 1 + choose_magnitude(choose, std::bit_width(64 * an));
      mpz_class radicand = a;
      if (at_edge) {
        mpz_root(radicand.get_mpz_t(), mpz_class(abs(a)).get_mpz_t(), k);
        mpz_pow_ui(radicand.get_mpz_t(), radicand.get_mpz_t(), k);
        radicand += offset;
      }
      return {k % 2 == 0 ? abs(radicand) : radicand, k};
    }
    case Function::fac_ui:
    case Function::fib_ui:
    case Function::primorial_ui:
      return {choose(function == Function::fac_ui ? 2 * an : 32 * an)};
    case Function::bin_uiui: {
      const std::uint64_t k = choose(std::min<std::size_t>(an, 20'000));
      const std::uint64_t n =
          choose_magnitude(choose, choose(1) == 0 ? 64 : std::bit_width(64 * k));
      return {n, at_edge && n >= k ? n - k : k};
    }
    case Function::pow_ui:
      return {b, choose(at_edge ? 3 : an / (bn + 1))};
    case Function::powm: {
      const mpz_class e = choose_magnitude(choose, bn > 2'000 ? 2 : bn > 200 ? 8 : 64);
      if (!at_edge) return {a, e, nonzero};
      if (offset < 0 && an + bn < 4'000) return {coprime_to(nonzero, a), -e, nonzero};
      return {a << choose(70), e, nonzero << choose(std::min<std::size_t>(64 * bn, 9'000) + 70)};
    }
    case Function::get_str:
    case Function::set_str: {
      const unsigned long base = choose(1) == 0 ? 10 : 2 + choose(60);
      mpz_class power;
      mpz_ui_pow_ui(power.get_mpz_t(), base, choose(10 * bn));
      return {at_edge ? a * power + offset : a, base};
    }
    case Function::product:
    case Function::sum: {
      std::vector<mpz_class> all{a, b};
      const std::size_t pairs = choose_magnitude(choose, 5);
      for (std::size_t i = 0; i < 2 * pairs; ++i) {
        all.push_back(at_edge && pairs < 3 ? all[i] : integer(1 + choose(an / pairs)));
      }
      return all;
    }
    default: {
      const mpz_class d = nonzero << (choose(3) == 3 ? choose(64 * bn + 200) : 0);
      return {a * d + (at_edge ? offset : integer(bn)), d};
    }
  }
}

/// `limbs` sets the scale of a memory limit.
template <class Checked>
bool check_with_any_options(const Checked& call, const Choose& choose, std::size_t limbs) {
  Options options;
  if (choose(2) == 2) options.threads = 2 + choose_magnitude(choose, 4);
  if (choose(3) == 3) options.memory_limit = limbs * (6 + choose(26)) + choose(1 << 18);
  if (choose(31) == 31) release_memory();
  // A call that is cancelled first leaves the scratch and the threads in some other state.
  const bool interrupt = choose(7) == 7;
  std::uint64_t polls_left = choose_magnitude(choose, 6);
  if (interrupt) options.cancelled = [&] { return polls_left-- == 0; };
  for (;; options.cancelled = nullptr) {
    try {
      call.check(options);
      return true;
    } catch (const Error& error) {
      if (error.status() == NTTMUL_ERROR_MEMORY_LIMIT && options.memory_limit != 0) return false;
      require(error.status() == NTTMUL_ERROR_CANCELLED && options.cancelled,
              call.description() + " succeeds: " + error.what());
    }
  }
}

}  // namespace

bool check_random_call(const Choose& choose, unsigned size_bits,
                       std::span<const std::uint8_t> patch) {
  constexpr auto products = static_cast<std::uint64_t>(last_call) + 1;
  const std::uint64_t kind = choose(products + static_cast<std::uint64_t>(last_function));
  const std::size_t an = choose_magnitude(choose, size_bits);
  const std::size_t bn = choose(1) ? choose_magnitude(choose, size_bits) : an - choose(an / 8);
  if (kind < products) {
    const Trial trial = choose_trial(choose, static_cast<Call>(kind), an, bn, size_bits, patch);
    return check_with_any_options(trial, choose, an + bn);
  }
  const auto function = static_cast<Function>(kind - products);
  const auto place = static_cast<Place>(choose(static_cast<std::uint64_t>(last_place)));
  const Calculation calculation(function, choose_integers(choose, function, an, bn, patch), place);
  return check_with_any_options(calculation, choose, 8 * (an + bn));
}

}  // namespace nttmul::test
