// Where the calling thread's own stack lies. A coroutine or a signal handler may run on another.
#pragma once

#include <cstddef>
#include <optional>

namespace nttmul::detail {

/// The bytes of this thread's own stack below an address, if the address is known to lie in it.
std::optional<std::size_t> stack_below(const void* address);

inline std::optional<std::size_t> stack_left() { return stack_below(__builtin_frame_address(0)); }

/// For a new thread that has so many bytes left. Asking the system would make malloc reserve an
/// arena of 64 MiB for it.
void declare_stack(std::size_t bytes);

/// The size to ask for, for a thread that is to have so many bytes left.
std::size_t thread_stack_size(std::size_t bytes);

}  // namespace nttmul::detail
