#include "gmp/takeover.hpp"

#include <nttmul/nttmul.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <string_view>
#include <typeinfo>

#include "arithmetic/sequences.hpp"
#include "gmp/copies.hpp"
#include "gmp/forwarders.hpp"
#include "integer/short_cuts.hpp"
#include "multiply/crossover.hpp"
#include "runtime/gmp_call.hpp"
#include "runtime/mapping.hpp"

namespace nttmul::detail {

constinit Floors floors;
constinit std::atomic<Scope> chosen_scope{Scope::unknown};

namespace {

/// The releases whose undocumented functions, and all their callers, have been read.
constexpr std::array<std::string_view, 2> checked_releases{"6.2.1", "6.3.0"};

Scope limited(Scope scope, Obstacle obstacle) {
  note(obstacle);
  return scope;
}

Scope find_scope() {
  const char* const setting = std::getenv("NTTMUL_ACCELERATE");
  if (setting != nullptr && std::string_view(setting) == "0") {
    return limited(Scope::nothing, Obstacle::switched_off);
  }
  const char* backend = nullptr;
  unsigned threads = 0;
  if (nttmul_backend(&backend) != NTTMUL_OK || nttmul_threads(&threads) != NTTMUL_OK) {
    return limited(Scope::nothing, Obstacle::bad_setting);
  }
  const LoadedObject* const gmp = first_gmp();
  if (gmp == nullptr || !has_forwarded_functions(*gmp)) {
    return limited(Scope::limb_products, Obstacle::incomplete);
  }
  const auto* const release = static_cast<const char* const*>(gmp->symbol("__gmp_version"));
  if (release == nullptr || std::ranges::count(checked_releases, std::string_view(*release)) == 0) {
    return limited(Scope::documented, Obstacle::unchecked);
  }
  return Scope::everything;
}

/// A size below which `wins` does not hold. A floor that is too low only costs a test.
template <typename Predicate>
std::size_t floor_of(Predicate wins) {
  constexpr std::size_t highest = 4096;
  std::size_t size = 1;
  while (size < highest && !wins(size)) {
    ++size;
  }
  return size;
}

/// The index from which a sequence has so many limbs.
std::size_t first_index(std::size_t (*limbs_at)(Word), std::size_t limbs) {
  Word below = 0;
  for (Word step = Word{1} << 30; step != 0; step /= 2) {
    if (limbs_at(below + step) < limbs) below += step;
  }
  return below + 1;
}

bool is_winning_area(std::size_t area) {
  for (std::size_t bn = 1; bn * bn <= area; ++bn) {
    if (beats_gmp(area / bn, bn, false)) return true;
  }
  return false;
}

void set_product_floors(bool taken) {
  if (!taken) {
    floors.area = floors.shorter = floors.balanced = floors.square = floors.wrapped = never;
    return;
  }
  const std::size_t balanced = floor_of([](std::size_t n) { return beats_gmp(n, n, false); });
  floors.balanced = balanced;
  floors.square = floor_of([](std::size_t n) { return beats_gmp(n, n, true); });
  floors.shorter =
      std::min(balanced, floor_of([](std::size_t n) { return beats_gmp(1 << 24, n, false); }));
  for (std::size_t bn = floors.shorter; bn < Floors::narrow; ++bn) {
    floors.longer[bn] = floor_of([=](std::size_t an) { return beats_gmp(an, bn, false); });
  }
  std::size_t area = floors.shorter * floors.shorter;
  while (area < short_cut::max_short_area + 1 && !is_winning_area(area)) ++area;
  floors.area = area;
  floors.wrapped = std::bit_ceil(std::max(balanced, gmp_wraps_up_to)) + 1;
}

void set_arithmetic_floors(bool taken) {
  const Crossovers from = taken ? active_backend().crossovers : Crossovers{};
  const auto set = [=](Floors::Floor& floor, std::size_t size) { floor = taken ? size : never; };
  set(floors.divisor, from.long_division);
  set(floors.quotient, from.short_quotient);
  set(floors.quotient_alone, std::min(from.quotient_alone, 2 * from.long_division));
  set(floors.exact_quotient,
      exact_division_handicap * std::min(from.quotient_alone, 2 * from.long_division));
  set(floors.radicand, 2 * std::min(from.square_root, from.root_alone) - 1);
  set(floors.power_bits, 64 * from.power);
  set(floors.modulus, from.modular_power);
  set(floors.to_digits, from.to_digits);
  set(floors.digits, taken_digits);
  set(floors.factorial, first_index(factorial_limbs, from.factorial));
  set(floors.fibonacci, first_index(fibonacci_limbs, from.fibonacci));
}

}  // namespace

// Threads that race here store the same values. A lock could deadlock with the loader's.
Scope choose_scope() {
  const ErrnoKept kept;
  note_first_call();
  stay_on_callers_stack();
  const Scope scope = find_scope();
  set_product_floors(scope >= Scope::limb_products);
  set_arithmetic_floors(scope >= Scope::documented);
  floors.short_area =
      scope == Scope::everything ? std::min(short_cut::max_short_area, floors.area - 1) : 0;
  Scope first = Scope::unknown;
  return chosen_scope.compare_exchange_strong(first, scope) ? scope : first;
}

// This library has its own copy of the C++ runtime, and so of each type's identity.
bool is_our_own(const std::bad_alloc& error) {
  return &typeid(error) == &typeid(std::bad_alloc) || typeid(error) == typeid(NoMemory);
}

}  // namespace nttmul::detail
