// The product of two files of raw limbs, in bounded memory.
#pragma once

#include <functional>

#include "multiply/context.hpp"
#include "staged/disk/file.hpp"
#include "staged/store.hpp"

namespace nttmul::detail {

/// What a product of so many bytes takes when the caller sets no limit.
constexpr std::size_t default_disk_memory(std::size_t product_bytes) {
  return std::max(std::size_t{1} << 30, product_bytes / 64);
}

/// Writes a * b to an empty file, verified and without high zeros; zero is one byte. The context's
/// memory limit covers all buffers. Its callbacks, and on_stage before them, run between steps.
void multiply_on_disk(File& result, File& a, File& b, File& scratch, const Context& context,
                      const std::function<void(Stage)>& on_stage = {});

}  // namespace nttmul::detail
