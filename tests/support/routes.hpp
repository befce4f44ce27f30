// The ways through the engine on this machine, for the tests that call it directly.
#pragma once

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <span>
#include <string>
#include <vector>

#include "multiply/context.hpp"
#include "runtime/lease.hpp"
#include "support/limbs.hpp"

namespace nttmul::test {

using detail::Backend;
using detail::Context;
using detail::Word;

/// As a double it is huge, and as an integer it is past every lane's bound.
inline constexpr Word dirt = 0x7edcba9876543210;

inline bool is_dirt(std::span<const Word> words) {
  return common_prefix(words, repeated_limbs(words.size(), dirt)) == words.size();
}

inline std::vector<Backend> supported_backends() {
  std::vector<Backend> backends;
  for (const Backend& backend : detail::all_backends()) {
    if (backend.is_supported()) backends.push_back(backend);
  }
  return backends;
}

/// Every back end, with the transform forced at any size.
inline std::vector<Context> forced_routes(const Options* options = nullptr) {
  static const std::vector<Backend> backends = supported_backends();
  std::vector<Context> routes;
  routes.reserve(2 * backends.size());
  for (const Backend& backend : backends) routes.push_back({backend, options, true});
  return routes;
}

/// Those, and every back end as a user's call takes it.
inline std::vector<Context> every_route(const Options* options = nullptr) {
  std::vector<Context> routes = forced_routes(options);
  for (const Context& forced : forced_routes()) routes.push_back({forced.backend, options});
  return routes;
}

/// Every back end, forced, with each of several numbers of threads.
inline std::vector<Context> threaded_routes() {
  static const std::vector<Options> options = {
      {.threads = 1}, {.threads = 2}, {.threads = 3}, {.threads = 7}, {.threads = 64}};
  std::vector<Context> routes;
  for (const Options& each : options) {
    for (const Context& route : forced_routes(&each)) routes.push_back(route);
  }
  return routes;
}

inline std::string describe(const Context& route) {
  return route.backend.name + std::string(route.force_transform ? ", forced" : "") + ", threads " +
         std::to_string(route.threads()) + ", memory limit " + std::to_string(route.memory_limit());
}

/// Ends the test case unless write(r) gives `expected`, and leaves the limbs around r alone.
/// r starts dirty, at any multiple of eight bytes.
template <class Write>
void require_writes(const Limbs& expected, const Context& route, std::size_t an, std::size_t bn,
                    const Write& write) {
  const std::size_t before = uniform(24, 31);
  Limbs limbs = repeated_limbs(before + expected.size() + 32, dirt);
  const std::span r = std::span(limbs).subspan(before, expected.size());
  write(r);
  const std::size_t right = common_prefix(r, expected);
  const bool guarded =
      is_dirt(std::span(limbs).first(before)) && is_dirt(std::span(limbs).last(32));
  BOOST_REQUIRE_MESSAGE(right == r.size() && guarded,
                        an << " x " << bn << " on " << describe(route) << ": the first " << right
                           << " of " << r.size() << " words are right"
                           << (guarded ? "" : ", and a guard is overwritten"));
}

/// Fills the scratch that the next product will borrow, and a page beyond it.
class DirtyScratch {
 public:
  explicit DirtyScratch(std::size_t bytes) : bytes_(bytes) { fill_limbs(words(), dirt); }

  [[nodiscard]] bool guard_is_whole() const { return is_dirt(words().last(guard_words)); }

 private:
  static constexpr std::size_t guard_words = 512;

  /// An idle workspace stays mapped, and is the first to be borrowed again.
  [[nodiscard]] std::span<Word> words() const {
    const std::size_t size = bytes_ / sizeof(Word) + guard_words;
    return {detail::Lease(nullptr)->scratch(size * sizeof(Word)), size};
  }

  std::size_t bytes_;
};

/// (2^(64 an) - 1)(2^(64 bn) - 1), without a product, for 1 <= bn <= an.
inline Limbs ones_product(std::size_t an, std::size_t bn) {
  Limbs r = ones_limbs(an + bn);
  std::fill_n(r.begin(), bn, 0);
  r[0] = 1;
  r[an] -= 1;
  return r;
}

/// The largest n from `low` to `high` at which `holds`, which is true up to there and false beyond.
template <class Holds>
std::size_t largest(std::size_t low, std::size_t high, const Holds& holds) {
  while (low < high) {
    const std::size_t middle = high - (high - low) / 2;
    if (holds(middle)) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

}  // namespace nttmul::test
