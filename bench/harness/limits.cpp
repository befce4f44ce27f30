#include "harness/limits.hpp"

#include <benchmark/benchmark.h>

#include <cstdint>
#include <stdexcept>

#include "harness/race.hpp"
#include "runtime/mapping.hpp"

namespace nttmul::bench {

double seconds_per_byte(std::size_t buffer_bytes) {
  constexpr std::size_t line_words = 8;
  const detail::Mapping buffer(buffer_bytes);
  const double seconds = best_seconds([words = buffer.words(), count = buffer_bytes / 8] {
    for (std::size_t i = 0; i < count; i += line_words) ++words[i];
    benchmark::ClobberMemory();
  });
  return seconds / 2 / static_cast<double>(buffer_bytes);
}

#ifdef __x86_64__
// Twelve chains in registers of one size. They start from zero, since a subnormal would be slow.
#define NTTMUL_CHAINS(rounds, instruction, size)                                               \
  asm volatile("vzeroall\n 1: .irp r,0,1,2,3,4,5,6,7,8,9,10,11\n" instruction " %%" size       \
               "14, %%" size "15, %%" size "\\r\n .endr\n dec %0\n jnz 1b\n vzeroupper"        \
               : "+r"(rounds)                                                                  \
               :                                                                               \
               : "cc", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", \
                 "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15")
#endif

double seconds_per([[maybe_unused]] Instruction instruction) {
#ifdef __x86_64__
  constexpr int rounds = 10'000;
  constexpr int chains = 12;
  const double seconds = best_seconds([instruction] {
    int left = rounds;
    if (instruction == Instruction::ifma) NTTMUL_CHAINS(left, "vpmadd52luq", "zmm");
    if (instruction == Instruction::fma512) NTTMUL_CHAINS(left, "vfmadd231pd", "zmm");
    if (instruction == Instruction::fma256) NTTMUL_CHAINS(left, "vfmadd231pd", "ymm");
  });
  return seconds / rounds / chains;
#else
  throw std::logic_error("this architecture has no such instruction");
#endif
}

}  // namespace nttmul::bench
