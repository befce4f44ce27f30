// Everything the kernels use that is not a template over a lane type.
//
// A back end includes this before it switches to its instruction set, so that no inline function
// which other files share is compiled with instructions that the CPU may lack.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>
#include <variant>

#include "kernel/kernels.hpp"
#include "plan/codelet.hpp"
#include "plan/scratch.hpp"
#include "plan/tuning.hpp"

// A kernel is a function of its own, with everything that it calls inlined, short of other kernels.
// Under a sanitizer, or over a lane type that is not a few instructions long, that takes minutes to
// compile, so NTTMUL_UNINLINED makes them all ordinary functions.
#ifdef NTTMUL_UNINLINED
#define NTTMUL_KERNEL
#define NTTMUL_INLINE inline
#define NTTMUL_INLINE_LAMBDA
#define NTTMUL_UNROLL
#define NTTMUL_NO_UNROLL
#ifdef __clang__
// A codelet is then hundreds of calls in a row. The steps, which touch the memory, stay checked.
#define NTTMUL_STEPS \
  __attribute__((optnone, no_sanitize("address", "undefined", "thread", "coverage")))
#else
#define NTTMUL_STEPS
// Out of line, gcc takes a pointer to an array that is only partly filled for a read of all of it.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#else
#define NTTMUL_KERNEL __attribute__((noinline, flatten))
#define NTTMUL_STEPS NTTMUL_INLINE
#define NTTMUL_INLINE __attribute__((always_inline)) inline
#define NTTMUL_INLINE_LAMBDA __attribute__((always_inline))
#define NTTMUL_UNROLL _Pragma("GCC unroll 16")
#define NTTMUL_NO_UNROLL _Pragma("GCC unroll 1")
#endif

// Every function defined between these two is compiled for the given x86 features.
#define NTTMUL_PRAGMA(...) _Pragma(#__VA_ARGS__)
#ifdef __clang__
#define NTTMUL_TARGET_BEGIN(features) \
  NTTMUL_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define NTTMUL_TARGET_END NTTMUL_PRAGMA(clang attribute pop)
#else
#define NTTMUL_TARGET_BEGIN(features) \
  NTTMUL_PRAGMA(GCC push_options) NTTMUL_PRAGMA(GCC target(features))
#define NTTMUL_TARGET_END NTTMUL_PRAGMA(GCC pop_options)
#endif
