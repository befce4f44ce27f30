// Whether the accelerator takes a call from GMP.
#pragma once

#include <gmp.h>

#include <array>
#include <atomic>
#include <nttmul/nttmul.hpp>

#include "backend/backend.hpp"
#include "gmp/report.hpp"
#include "runtime/host_state.hpp"
#include "runtime/stack.hpp"

namespace nttmul::detail {

/// Below these sizes a call goes straight to GMP; above them it is examined. They are 0 until the
/// first call, which is therefore examined too, and sets them.
struct Floors {
  using Floor = std::atomic<std::size_t>;
  static constexpr std::size_t narrow = 16;

  Floor area{0};  ///< for the product of the operands' sizes
  Floor balanced{0};
  Floor square{0};
  Floor wrapped{0};                    ///< for the modulus
  Floor shorter{0};                    ///< for the shorter of unequal operands
  std::array<Floor, narrow> longer{};  ///< for the longer, by the size of a narrow shorter one

  Floor divisor{0};
  Floor quotient{0};  ///< with its remainder, without it, and if it is exact
  Floor quotient_alone{0};
  Floor exact_quotient{0};
  Floor radicand{0};
  Floor power_bits{0};
  Floor modulus{0};
  Floor to_digits{0};
  Floor digits{0};  ///< to read
  Floor factorial{0};
  Floor fibonacci{0};

  Floor short_area{0};  ///< up to this a product takes a short cut; 0 if nothing may
};

extern Floors floors;

inline bool reaches(const Floors::Floor& floor, std::size_t size) {
  return size >= floor.load(std::memory_order_relaxed);
}

inline bool reaches_division(const Floors::Floor& quotient, std::size_t nn, std::size_t dn) {
  return reaches(floors.divisor, dn) && nn >= dn && reaches(quotient, nn - dn + 1);
}

inline bool takes_short_cuts() { return !reaches(floors.short_area, 0); }

/// For an >= bn.
inline bool reaches_floors(std::size_t an, std::size_t bn) {
  return reaches(floors.area, an * bn) && reaches(floors.shorter, bn) &&
         reaches(bn < Floors::narrow ? floors.longer[bn] : floors.balanced, an);
}

/// What may be taken. Each includes those before it.
enum class Scope { unknown, nothing, limb_products, documented, everything };

extern std::atomic<Scope> chosen_scope;
Scope choose_scope();

/// The back end in use, if the scope is at least that; otherwise null.
inline const Backend* backend_within(Scope least) {
  Scope scope = chosen_scope.load(std::memory_order_acquire);
  if (scope == Scope::unknown) scope = choose_scope();
  return scope >= least ? chosen_backend.load(std::memory_order_relaxed) : nullptr;
}

/// False if the program's allocator threw it.
bool is_our_own(const std::bad_alloc& error);

/// The library takes tens of kilobytes of stack at any size. On a stack of unknown size, such as a
/// coroutine's, it keeps to numbers for which GMP takes that much too.
inline bool has_stack_for(std::size_t limbs) {
  const std::optional<std::size_t> left = stack_left();
  return left ? *left >= std::size_t{96} << 10 : limbs >= 1500;
}

/// Runs `work` on numbers of about so many limbs. It changes nothing of the program's if it fails.
/// False if GMP must do it instead, and raise whatever error it has for these arguments.
template <class Work>
bool attempt(std::size_t limbs, const Work& work) {
  if (!has_stack_for(limbs)) {
    note(Obstacle::small_stack);
    return false;
  }
  const ErrnoKept kept;
  try {
    work();
  } catch (const std::bad_alloc& error) {
    if (!is_our_own(error)) throw;
    note(Obstacle::no_memory);
    release_memory();
    return false;
  } catch (const Error&) {
    return false;
  }
  note_taken();
  return true;
}

}  // namespace nttmul::detail
