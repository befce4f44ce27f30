// nttmul against its own plain product: squares, cyclic and prepared products, two threads, and
// slightly larger operands. The peers take part in the squares and against the two threads.
#include <map>
#include <nttmul/nttmul.hpp>
#include <span>
#include <string>

#include "groups.hpp"
#include "harness/settings.hpp"

namespace nttmul::bench {
namespace {

struct Product {
  explicit Product(std::size_t n) : a(random_limbs(n)), b(random_limbs(n)), r(2 * n) {}

  void multiply() { options == nullptr ? fft_mul(r, a, b) : fft_mul(r, a, b, *options); }

  const Options* options = nullptr;
  Limbs a;
  Limbs b;
  Limbs r;
};

/// Times `variant` beside the plain product, which it leaves in plain.r, checked.
/// Reports its `cost` in plain products and the inverse of that, its `gain`. If the variant is
/// plain.a times `factor`, the peers make that product too.
template <class Call>
Row beside_plain(Product& plain, Call variant, const Limbs* factor = nullptr) {
  Race race;
  race.add("", [&] { plain.multiply(); });  // a name that no peer can have
  race.add("nttmul", variant);
  std::map<std::string, Limbs> results;
  for (const Peer& peer : settings().peers) {
    if (factor == nullptr || !peer.takes(plain.a.size(), factor->size())) continue;
    const std::span r(results[peer.name()] = Limbs(plain.r.size()));
    race.add(peer.name(), [&, r, multiply = peer.function<Multiply>()] {
      multiply(r.data(), plain.a.data(), std::ssize(plain.a), factor->data(), std::ssize(*factor));
    });
  }
  const Times times = race.run();
  require_residues(plain.r, plain.a, plain.b);
  const double seconds = times.at("nttmul");
  Row row{seconds, {{"cost", seconds / times.at("")}, {"gain", times.at("") / seconds}}};
  for (const auto& [name, r] : results) {
    require_residues(r, plain.a, *factor, name);
    row.counters["vs_" + name] = times.at(name) / seconds;
  }
  return row;
}

Row square(std::size_t n) {
  Product plain(n);
  Limbs r(2 * n);
  Row row = beside_plain(
      plain, [&] { fft_mul(r, plain.a, plain.a); }, &plain.a);
  require_residues(r, plain.a, plain.a);
  return row;
}

Row cyclic(std::size_t at_least) {
  const std::size_t n = next_cyclic_size(at_least);
  Product plain(n);
  Limbs r(n);
  Row row = beside_plain(plain, [&] { cyclic_mul(r, plain.a, plain.b); });
  // The sum of the halves is fully reduced unless it is all ones, which random operands miss.
  Limbs folded(n);
  const mp_limb_t carry = mpn_add_n(folded.data(), plain.r.data(), &plain.r[n], std::ssize(r));
  mpn_add_1(folded.data(), folded.data(), std::ssize(r), carry);
  require_right(r == folded, "cyclic_mul");
  row.counters["padding"] = static_cast<double>(n) / static_cast<double>(at_least);
  return row;
}

Row prepared(std::size_t n) {
  Product plain(n);
  const Prepared b(std::span<const mp_limb_t>(plain.b), n);
  Limbs r(2 * n);
  Row row = beside_plain(plain, [&] { b.mul(r, plain.a); });
  require_right(r == plain.r, "Prepared::mul");
  return row;
}

Row two_threads(std::size_t n) {
  Product plain(n);
  const Options alone{.threads = 1};  // even if NTTMUL_THREADS is set, for a peer
  plain.options = &alone;
  const Options options{.threads = 2};
  Limbs r(2 * n);
  Row row = beside_plain(
      plain, [&] { fft_mul(r, plain.a, plain.b, options); }, &plain.b);
  require_right(r == plain.r, "two threads");
  return row;
}

std::size_t five_percent_more(std::size_t n) { return n + n / 20; }

Row cliff(std::size_t n) {
  Product plain(n);
  Product larger(five_percent_more(n));
  Row row = beside_plain(plain, [&] { fft_mul(larger.r, larger.a, larger.b); });
  require_residues(larger.r, larger.a, larger.b);
  return row;
}

}  // namespace

void add_variant_groups() {
  for (const Band band : bands) add_band("square", band, square);
  for (const Band band : std::span(bands).subspan(1)) add_band("cyclic", band, cyclic);
  for (const Band band : std::span(bands).subspan(1)) add_band("prepared", band, prepared);
  add_band("threads", bands.back(), two_threads);
  for (std::size_t n = 1000; n < largest_size; n = five_percent_more(n)) {
    add_sized_case("cliff", n, cliff);
  }
}

}  // namespace nttmul::bench
