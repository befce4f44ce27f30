#include "gmp/takeover.hpp"

#include <nttmul/nttmul.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string_view>
#include <utility>

#include "gmp/original.hpp"
#include "multiply/crossover.hpp"
#include "runtime/heap.hpp"

namespace nttmul::detail {

constinit Floors floors;

namespace {

/// The releases whose undocumented functions, and all their callers, have been read.
constexpr std::array<std::string_view, 2> checked_releases{"6.2.1", "6.3.0"};

constexpr mp_size_t unreachable = std::numeric_limits<mp_size_t>::max();

/// Up to this size GMP's wrapped product, which halves the modulus and calls the replaced
/// mpn_mul_n, is the faster one. Set by the powm rows of bench/accelerator.cpp.
constexpr mp_size_t gmp_wraps_up_to = 256;

enum class Mode { unset, off, unusable, documented_only, full };

std::atomic<Mode> chosen_mode{Mode::unset};
std::atomic<bool> counting{false};
std::atomic<unsigned long> products_taken{0};

/// The library calls GMP, and GMP calls the replaced functions. If a signal handler jumps out of
/// the library this stays set, and the thread keeps away from what was left half done.
thread_local bool in_library = false;

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool verbose() {
  const std::string_view value = variable("NTTMUL_VERBOSE");
  return !value.empty() && value != "0";
}

bool usable() {
  const char* backend = nullptr;
  unsigned threads = 0;
  return nttmul_backend(&backend) == NTTMUL_OK && nttmul_threads(&threads) == NTTMUL_OK;
}

Mode choose_mode() {
  if (variable("NTTMUL_ACCELERATE") == "0") {
    return Mode::off;
  }
  if (!usable()) {
    return Mode::unusable;
  }
  const bool checked = std::ranges::count(checked_releases, std::string_view(gmp_release())) != 0;
  return checked ? Mode::full : Mode::documented_only;
}

/// A size below which `wins` does not hold. A floor that is too low only costs a test.
template <typename Predicate>
mp_size_t floor_of(Predicate wins) {
  constexpr mp_size_t highest = 4096;
  mp_size_t size = 1;
  while (size < highest && !wins(size)) {
    ++size;
  }
  return size;
}

void set_floors(Mode mode) {
  if (mode == Mode::off || mode == Mode::unusable) {
    floors.shorter = floors.balanced = floors.square = unreachable;
    return;
  }
  const mp_size_t balanced = floor_of([](mp_size_t n) { return beats_gmp(n, n, false); });
  floors.balanced = balanced;
  floors.square = floor_of([](mp_size_t n) { return beats_gmp(n, n, true); });
  floors.shorter =
      std::min(balanced, floor_of([](mp_size_t n) { return beats_gmp(1 << 24, n, false); }));
  for (mp_size_t bn = floors.shorter; bn < Floors::narrow; ++bn) {
    floors.longer[bn] = floor_of([=](mp_size_t an) { return beats_gmp(an, bn, false); });
  }
  floors.wrapped = std::bit_ceil<std::size_t>(std::max(balanced, gmp_wraps_up_to)) + 1;
}

/// Threads that race here store the same values. A lock could deadlock with the loader's.
[[gnu::noinline]] Mode start() {
  const Mode choice = choose_mode();
  counting = verbose();
  set_floors(choice);
  Mode first = Mode::unset;
  return chosen_mode.compare_exchange_strong(first, choice) ? choice : first;
}

Mode mode() {
  const Mode chosen = chosen_mode.load(std::memory_order_acquire);
  return chosen != Mode::unset ? chosen : start();
}

template <typename Product>
bool take(Mode least_mode, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn, Product product) {
  if (mode() < least_mode || !beats_gmp(an, bn, a == b && an == bn)) {
    return false;
  }
  bool& inside = in_library;
  if (std::exchange(inside, true)) {
    return false;
  }
  const bool done = product() == NTTMUL_OK;
  inside = false;
  if (done && counting.load(std::memory_order_relaxed)) {
    products_taken.fetch_add(1, std::memory_order_relaxed);
  }
  return done;
}

bool is_zero(mp_srcptr limbs, mp_size_t size) {
  return std::all_of(limbs, limbs + size, [](mp_limb_t limb) { return limb == 0; });
}

const char* remark() {
  switch (chosen_mode) {
    case Mode::unset:
      return "no call of GMP's multiplication reached it";
    case Mode::off:
      return "NTTMUL_ACCELERATE is 0";
    case Mode::unusable:
      return usable() ? "it could not start" : nttmul_last_error();
    case Mode::documented_only:
      return "documented functions only, since this release of GMP is unchecked";
    case Mode::full:
      break;
  }
  const char* backend = "";
  nttmul_backend(&backend);
  return backend;
}

[[gnu::destructor]] void report() {
  if (verbose()) {
    static_cast<void>(std::fprintf(stderr, "nttmul-gmp: took over %lu products in %s (%s)\n",
                                   products_taken.load(), program_invocation_short_name, remark()));
  }
}

}  // namespace

bool take_product(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn) {
  return take(Mode::documented_only, a, an, b, bn, [=] {
    prefault(r, (an + bn) * sizeof(mp_limb_t));
    return nttmul_mpn_mul(r, a, an, b, bn);
  });
}

bool take_wrapped_product(mp_ptr r, mp_size_t n, mp_srcptr a, mp_size_t an, mp_srcptr b,
                          mp_size_t bn) {
  return take(Mode::full, a, an, b, bn, [=] {
    prefault(r, std::min(n, an + bn) * sizeof(mp_limb_t));
    if (an + bn <= n) {
      return nttmul_mpn_mul(r, a, an, b, bn);
    }
    const int status = nttmul_mpn_cyclic_mul(r, n, a, an, b, bn, nullptr);
    if (status == NTTMUL_OK && is_zero(r, n) && !is_zero(a, an) && !is_zero(b, bn)) {
      std::fill_n(r, n, GMP_NUMB_MAX);
    }
    return status;
  });
}

// GMP's callers size their scratch by one call and use it after another, so the answer for an n
// never changes and never falls as n grows: GMP's answers end at a power of two, which it leaves
// as it is. They also need it below 2n (mpn_redc_n), and below n + n/2 (mpn_binvert).
mp_size_t wrapped_size(mp_size_t n) {
  mp_size_t size = 0;
  if (mode() != Mode::full || n < floors.wrapped ||
      nttmul_next_cyclic_size(&size, n) != NTTMUL_OK) {
    return 0;
  }
  return std::min(size, n + n / 3);
}

}  // namespace nttmul::detail
