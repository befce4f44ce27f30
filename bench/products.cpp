// The default call against GMP and the peers, over sizes and shapes.
#include <algorithm>
#include <map>
#include <nttmul/nttmul.hpp>
#include <span>
#include <string>

#include "groups.hpp"
#include "harness/settings.hpp"

namespace nttmul::bench {
namespace {

/// Needs a.size() >= b.size(). Every result is compared with GMP's.
Times race_products(const Limbs& a, const Limbs& b, std::span<const Peer> peers) {
  std::map<std::string, Limbs> results;
  const auto result = [&](const std::string& name) {
    return std::span(results[name] = Limbs(a.size() + b.size()));
  };
  const auto call = [&](const std::string& name, Multiply* multiply) {
    return [multiply, r = result(name), x = std::span(a), y = std::span(b)] {
      multiply(r.data(), x.data(), std::ssize(x), y.data(), std::ssize(y));
    };
  };
  Race race;
  if (&a == &b) {
    race.add(
        "gmp", [r = result("gmp"), &a] { mpn_sqr(r.data(), a.data(), std::ssize(a)); }, 1);
  } else {
    race.add("gmp", call("gmp", mpn_mul), 1);
  }
  race.add("nttmul",
           [r = result("nttmul"), x = std::span(a), y = std::span(b)] { fft_mul(r, x, y); });
  for (const Peer& peer : peers) {
    if (peer.takes(a.size(), b.size())) {
      race.add(peer.name(), call(peer.name(), peer.function<Multiply>()));
    }
  }
  Times times = race.run();
  for (const auto& [name, limbs] : results) require_right(limbs == results["gmp"], name);
  return times;
}

Row product(std::size_t an, std::size_t bn) {
  return compare(race_products(random_limbs(an), random_limbs(bn), settings().peers), an);
}

Row balanced(std::size_t n) { return product(n, n); }

/// Both write to the same place, since where a result lies can be worth nanoseconds.
template <class Result, class Gmp, class Ours>
Row overhead(Result& r, Gmp gmp, Ours ours) {
  ours();
  const Result first = r;  // NOLINT(performance-unnecessary-copy-initialization): gmp() writes r
  gmp();
  require_right(first == r, "nttmul");
  Race race;
  race.add("gmp", gmp);
  race.add("nttmul", ours);
  const Times times = race.run();
  return {times.at("nttmul"), {{"extra_ns", 1e9 * (times.at("nttmul") - times.at("gmp"))}}};
}

enum class Language { c, cpp };

template <Language language>
Row tiny_limbs(std::size_t n) {
  const Limbs a = random_limbs(n);
  const Limbs b = random_limbs(n);
  Limbs r(2 * n);
  const mp_size_t size = std::ssize(a);
  const auto gmp = [&] { mpn_mul(r.data(), a.data(), size, b.data(), size); };
  if constexpr (language == Language::c) {
    return overhead(r, gmp, [&] { nttmul_mpn_mul(r.data(), a.data(), size, b.data(), size); });
  } else {
    return overhead(r, gmp, [&] { fft_mul({r.data(), 2 * n}, {a.data(), n}, {b.data(), n}); });
  }
}

Row tiny_mpz(std::size_t n) {
  gmp_randclass source(gmp_randinit_default);
  const mpz_class a = source.get_z_bits(64 * n);
  const mpz_class b = source.get_z_bits(64 * n);
  mpz_class r;
  const auto gmp = [&] { mpz_mul(r.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()); };
  return overhead(r, gmp, [&] { fft_mul(r.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()); });
}

/// Our time over GMP's, after the 3 ns that checking the arguments may cost.
Row slowdown(const Limbs& a, const Limbs& b) {
  const Times times = race_products(a, b, {});
  return {times.at("nttmul"), {{"slowdown", (times.at("nttmul") - 3e-9) / times.at("gmp")}}};
}

void add_unbalanced() {
  const auto add = [](const std::string& group, std::size_t an, std::size_t bn) {
    add_case(group + "/" + shape_name(an, bn), an, [=] { return product(an, bn); });
  };
  for (const std::size_t bn : {100, 1'000, 30'000}) add("unbalanced", 4'000'000, bn);
  for (const std::size_t ratio : {3, 5, 10, 30, 100}) {
    for (const std::size_t an : {9'700, 83'000, 610'000, 5'100'000}) {
      add("unbalanced/ratio:" + std::to_string(ratio), an, an / ratio);
    }
  }
}

/// The sizes reach past every back end's crossover from GMP.
void add_shapes() {
  for (const std::size_t bn : irregular_sizes(1, 30'000, 48)) {
    add_sized_case("shape/square", bn, [](std::size_t n) {
      const Limbs a = random_limbs(n);
      return slowdown(a, a);
    });
    for (const std::size_t percent : {100, 160, 310, 1'100, 9'700, 130'000}) {
      const std::size_t an = (bn * percent + 99) / 100;
      if (an > 300'000) continue;
      add_case("shape/product/" + shape_name(an, bn), an,
               [=] { return slowdown(random_limbs(an), random_limbs(bn)); });
    }
  }
}

}  // namespace

void add_product_groups() {
  for (std::size_t n = 1; n < bands.front().low; ++n) {
    add_sized_case("tiny/mpn", n, tiny_limbs<Language::c>);
    add_sized_case("tiny/mpz", n, tiny_mpz);
    add_sized_case("tiny/span", n, tiny_limbs<Language::cpp>);
  }
  for (const Band band : bands) add_band("band", band, balanced);
  add_band("wide", {1 << 14, largest_size}, balanced);
  add_sized_case("million", 1 << 20, balanced);
  // 11 * 2^k and 5 * 2^k limbs fill a transform of a power-of-two length exactly.
  for (const std::size_t n : {11 << 8, 11 << 10, 11 << 12, 5 << 16, 5 << 18, 5 << 20}) {
    add_sized_case("filled", n, balanced);
  }
  add_unbalanced();
  add_shapes();
}

}  // namespace nttmul::bench
