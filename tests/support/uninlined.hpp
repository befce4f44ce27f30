// Include before any kernel header to make the kernels ordinary functions. Over a lane type that
// is not a few instructions long, they would otherwise take minutes to compile.
#pragma once

#include "kernel/prelude.hpp"

#undef NTTMUL_KERNEL
#undef NTTMUL_INLINE
#undef NTTMUL_INLINE_LAMBDA
#undef NTTMUL_UNROLL
#undef NTTMUL_NO_UNROLL

#define NTTMUL_KERNEL
#define NTTMUL_INLINE inline
#define NTTMUL_INLINE_LAMBDA
#define NTTMUL_UNROLL
#define NTTMUL_NO_UNROLL

// Out of line, gcc takes a pointer to an array that is only partly filled for a read of all of it.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
