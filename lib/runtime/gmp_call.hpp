// Calls of GMP on operands of hundreds of limbs or more. GMP aborts when it is refused memory, and
// takes up to about 150 KiB of stack, which is more than the library asks of its callers.
#pragma once

#include <cstddef>

#include "plan/modular.hpp"
#include "runtime/heap.hpp"

namespace nttmul::detail {

/// run(context) on this thread: on its stack if that has room, and otherwise on one of its own.
void run_on_deep_stack(void (*run)(const void*), const void* context);

/// Makes that always the caller's stack. A program that calls GMP itself has room for it, and its
/// garbage collector or its longjmp may not expect another stack.
void stay_on_callers_stack();

/// `heap_limbs` bounds what the call takes from the heap, and is 0 for a small one.
template <class Call>
void call_gmp(std::size_t heap_limbs, const Call& call) {
  if (heap_limbs == 0) return call();
  probe_heap(heap_limbs * sizeof(Word));
  run_on_deep_stack([](const void* context) { (*static_cast<const Call*>(context))(); }, &call);
}

}  // namespace nttmul::detail
