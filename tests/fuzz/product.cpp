// Every kind of product, and the arithmetic on top of it, against GMP, on the back end that
// NTTMUL_BACKEND names.
#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "fuzz/random_call.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // The last bytes make the choices; the others go into the operands as they are.
  constexpr std::size_t choice_bytes = 64;
  FuzzedDataProvider input(data, size);
  const auto choose = [&](std::uint64_t most) {
    return input.ConsumeIntegralInRange<std::uint64_t>(0, most);
  };
  const unsigned size_bits = choose(31) == 31 ? 17 : 13;
  nttmul::test::check_random_call(choose, size_bits, {data, size - std::min(size, choice_bytes)});
  return 0;
}
