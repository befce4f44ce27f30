// Division, roots, powers and conversion: beside GMP, and in units of one product.
#include <nttmul/arithmetic.hpp>

#include "examples/pi.hpp"
#include "groups.hpp"
#include "harness/fresh.hpp"
#include "harness/operation.hpp"
#include "harness/settings.hpp"

namespace nttmul::bench {
namespace {

constexpr std::array<Band, 3> arithmetic_bands = {{{256, 4096}, {4096, 65536}, {65536, 1 << 21}}};

Race race_with_gmp(const Operation& operation, int least_turns = 3) {
  Race race;
  race.add_batch(
      "nttmul", [&](std::size_t calls) { operation.ours(nullptr, calls); }, least_turns);
  race.add_batch("gmp", operation.gmp, 1);
  return race;
}

Row in_products(const std::string& name, std::size_t n) {
  const Operation operation = make_operation(name, n);
  const Limbs a = random_limbs(n);
  const Limbs b = random_limbs(n);
  Limbs r(2 * n);
  Race race = race_with_gmp(operation);
  race.add("product", [&] { fft_mul(r, a, b); });
  const Times times = race.run();
  require_right(operation.agree(), name);
  const double ours = times.at("nttmul");
  return {ours,
          {{"cost", ours / times.at("product")},
           {"gmp_cost", times.at("gmp") / times.at("product")},
           {"vs_gmp", times.at("gmp") / ours}}};
}

Row slowdown(const Operation& operation) {
  const Times times = race_with_gmp(operation).run();
  require_right(operation.agree(), "nttmul");
  const double ours = times.at("nttmul");
  return {ours,
          {{"slowdown", ours / times.at("gmp")}, {"ns_extra", 1e9 * (ours - times.at("gmp"))}}};
}

Row with_threads(const Operation& operation) {
  nttmul_options two = NTTMUL_OPTIONS_INIT;
  two.threads = 2;
  // Two threads need both cores quiet at once, which three turns seldom find.
  const int turns = settings().rounds;
  Race race = race_with_gmp(operation, turns);
  race.add(
      "threads", [&] { operation.ours(&two, 1); }, turns);
  const Times times = race.run();
  require_right(operation.agree(), "two threads");
  const double ours = times.at("nttmul");
  return {ours, {{"vs_gmp", times.at("gmp") / ours}, {"gain", ours / times.at("threads")}}};
}

Row first_call(const std::string& name, std::size_t n) {
  const FreshRun ours = run_fresh("nttmul:" + name, {n});
  const FreshRun gmp = run_fresh("gmp:" + name, {n});
  const auto bytes = static_cast<double>(ours.peak_bytes);
  return {ours.seconds,
          {{"peak", bytes / static_cast<double>(n * sizeof(mp_limb_t))},
           {"of_gmp", bytes / static_cast<double>(std::max<std::size_t>(gmp.peak_bytes, 1))},
           {"vs_gmp", gmp.seconds / ours.seconds}}};
}

/// The example's steps, on GMP alone.
struct Gmp {
  using Z = mpz_class;
  static Z mul(const Z& a, const Z& b) { return a * b; }
  static Z sum_of_products(const Z& a, const Z& b, const Z& c, const Z& d) { return a * b + c * d; }
  static Z quotient(const Z& n, const Z& d) { return n / d; }
  static Z sqrt(const Z& a) { return ::sqrt(a); }
  static Z power(const Z& a, unsigned long e) {
    Z r;
    mpz_pow_ui(r.get_mpz_t(), a.get_mpz_t(), e);
    return r;
  }
  static std::string decimal(const Z& a) { return a.get_str(); }
};

/// ours() and gmp() return the same digits.
template <class Ours, class Theirs>
Row whole_program(Ours ours, Theirs gmp) {
  std::string mine;
  std::string theirs;
  Race race;
  race.add("nttmul", [&] { mine = ours(); });
  race.add(
      "gmp", [&] { theirs = gmp(); }, 1);
  const Times times = race.run();
  require_right(mine == theirs, "nttmul");
  return {times.at("nttmul"),
          {{"gmp_seconds", times.at("gmp")}, {"vs_gmp", times.at("gmp") / times.at("nttmul")}}};
}

void add_programs() {
  for (const std::size_t digits : {100'000, 10'000'000}) {
    add_case("program/pi/" + std::to_string(digits), limbs_of_digits(digits), [=] {
      return whole_program([=] { return pi::digits(digits); },
                           [=] { return pi::digits<Gmp>(digits); });
    });
  }
  constexpr unsigned long p = 136'279'841;
  add_case("program/prime/" + std::to_string(p), p / 64, [] {
    return whole_program([] { return get_str(pow_ui(2, p) - 1); },
                         [] { return Gmp::decimal(Gmp::power(2, p) - 1); });
  });
}

/// GMP takes minutes beyond these limbs. A modular power is some eighty products and reductions.
std::size_t most_limbs(const std::string& name) {
  if (name == "binomial-thin") return 1 << 12;
  if (name.starts_with("powm")) return 1 << 16;
  const bool euclid = name.starts_with("gcd") || name == "invert" || name == "lcm";
  return euclid ? 1 << 20 : SIZE_MAX;
}

}  // namespace

void add_arithmetic_groups() {
  for (const std::string& name : operation_names()) {
    for (Band band : arithmetic_bands) {
      band.high = std::min(band.high, most_limbs(name));
      if (band.high <= band.low) continue;
      add_band("arithmetic/" + name, band, [name](std::size_t n) { return in_products(name, n); });
    }
    for (std::size_t n = 1; n < std::min<std::size_t>(1 << 14, most_limbs(name)); n += 1 + n / 5) {
      add_sized_case("crossover/" + name, n,
                     [name](std::size_t size) { return slowdown(make_operation(name, size)); });
    }
    for (const std::size_t digits : {10'000'000, 100'000'000}) {
      const std::size_t n = limbs_of_digits(digits);
      if (n > most_limbs(name)) continue;
      const std::string suffix = name + "/" + std::to_string(digits);
      add_case("peak/" + suffix, n, [=] { return first_call(name, n); });
      if (digits != 10'000'000) continue;
      add_case("digits/" + suffix, n, [=] { return with_threads(make_operation(name, n)); });
    }
  }
  add_programs();
  add_shape_groups();
  for (std::size_t dn = 1; dn <= 1 << 18; dn *= 4) {
    for (std::size_t qn = 1; qn <= 1 << 18; qn *= 4) {
      add_case("crossover/divide-shapes/" + std::to_string(qn) + "x" + std::to_string(dn),
               std::max(qn, dn), [=] { return slowdown(make_division(qn, dn)); });
    }
  }
}

}  // namespace nttmul::bench
