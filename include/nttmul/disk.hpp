// Products of numbers that are larger than memory, from files to a file.
#pragma once

#if __cplusplus < 201703L
#error "<nttmul/disk.hpp> needs C++17 or later: compile with -std=c++17"
#else

#include <filesystem>
#include <nttmul/nttmul.hpp>

namespace nttmul {

/// The most limbs that two operands may have together, on disk or over MPI.
inline constexpr std::size_t max_staged_limbs = NTTMUL_MAX_STAGED_LIMBS;

/// Replaces the file `result`, which may be one of the operands, by a * b. After an error it is as
/// it was. It keeps its owner, its permissions and its hard links: where a rename cannot do that,
/// it is overwritten once the product is complete, and only then can a crash leave it half written.
///
/// Each file holds a natural number, least significant byte first, as an array of limbs does. The
/// operands have any length from one byte; the result has no high zero byte, and zero is one byte.
///
/// Here options.memory_limit bounds all the memory of the call; 0 is 1 GiB, or 1/64 of the product
/// if that is more. The directory `scratch` needs room for up to 3.9 times the product, in a file
/// that has no name. The result is always verified. A callback must not leave by longjmp.
NTTMUL_API void mul_files(const std::filesystem::path& result, const std::filesystem::path& a,
                          const std::filesystem::path& b, const std::filesystem::path& scratch,
                          const Options& options = {});

}  // namespace nttmul

#endif
