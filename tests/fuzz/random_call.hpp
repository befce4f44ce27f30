// One call with any shape and options, drawn from a source of choices and checked against GMP.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

namespace nttmul::test {

/// Returns a number from 0 to its argument.
using Choose = std::function<std::uint64_t(std::uint64_t)>;

/// Operands have fewer than 2^size_bits limbs, and `patch` is written over some of their bytes.
/// Returns false if the call refused its memory limit. Throws std::runtime_error if it was wrong.
bool check_random_call(const Choose& choose, unsigned size_bits,
                       std::span<const std::uint8_t> patch = {});

}  // namespace nttmul::test
