// The product of two files of raw limbs, in bounded memory.
#pragma once

#include <functional>
#include <optional>

#include "multiply/context.hpp"
#include "staged/checksum.hpp"
#include "staged/disk/file.hpp"
#include "staged/store.hpp"

namespace nttmul::detail {

/// What a product of so many bytes takes when the caller sets no limit.
constexpr std::size_t default_disk_memory(std::size_t product_bytes) {
  return std::max(std::size_t{1} << 30, product_bytes / 64);
}

struct DiskProduct {
  File& result;  ///< empty, like the scratch file
  File& a;
  File& b;
  File& scratch;
  Checksum::Pair moduli = Checksum::random_primes();
  std::function<void(Stage)> on_stage{};  ///< runs before the context's callbacks
};

/// Of the numbers as they were read and written. An operand is not read if the other is zero.
struct DiskResidues {
  std::optional<Checksum::Pair> a;
  std::optional<Checksum::Pair> b;
  Checksum::Pair product{};
};

/// Writes a * b, verified and without high zeros; zero is one byte. The context's memory limit is
/// for the whole process.
DiskResidues multiply_on_disk(const DiskProduct& job, const Context& context);

/// What that reserves in the scratch file, for operands of so many bytes. It throws as that would
/// for their sizes.
std::size_t disk_scratch_bytes(std::size_t a_bytes, std::size_t b_bytes, bool square,
                               const Context& context);

}  // namespace nttmul::detail
