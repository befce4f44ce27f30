// What NTTMUL_VERBOSE prints when the process ends.
#pragma once

#include <atomic>

namespace nttmul::detail {

/// Why a call was left to GMP, or the accelerator does less than it could.
enum class Obstacle {
  switched_off,
  bad_setting,
  no_memory,
  small_stack,
  other_copy,
  incomplete,
  unchecked
};

/// Set by the first call of a replaced function, if there is to be a report.
extern std::atomic<bool> counting;
extern std::atomic<unsigned long> calls_taken;

void note_first_call();
void note(Obstacle obstacle);

inline void note_taken() {
  if (counting.load(std::memory_order_relaxed)) calls_taken.fetch_add(1, std::memory_order_relaxed);
}

}  // namespace nttmul::detail
