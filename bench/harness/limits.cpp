#include "harness/limits.hpp"

#include <benchmark/benchmark.h>

#include <cstdint>
#include <stdexcept>

#include "harness/race.hpp"
#include "runtime/mapping.hpp"

namespace nttmul::bench {
namespace {

template <class Call>
double best_seconds(Call call) {
  Race race;
  race.add("", call);
  return race.run().at("");
}

}  // namespace

double seconds_per_byte(std::size_t buffer_bytes) {
  constexpr std::size_t line_words = 8;
  const detail::Mapping buffer(buffer_bytes);
  const double seconds = best_seconds([words = buffer.words(), count = buffer_bytes / 8] {
    for (std::size_t i = 0; i < count; i += line_words) ++words[i];
    benchmark::ClobberMemory();
  });
  return seconds / 2 / static_cast<double>(buffer_bytes);
}

double seconds_per_ifma() {
#ifdef __x86_64__
  constexpr int rounds = 1000;
  constexpr int chains = 12;
  const double seconds = best_seconds([] {
    for (int round = 0; round < rounds; ++round) {
      asm volatile(
          ".irp r,0,1,2,3,4,5,6,7,8,9,10,11\n vpmadd52luq %%zmm14, %%zmm15, %%zmm\\r\n .endr" ::
              : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9",
                "xmm10", "xmm11");
    }
    asm volatile("vzeroupper");
  });
  return seconds / rounds / chains;
#else
  throw std::logic_error("this architecture has no IFMA");
#endif
}

}  // namespace nttmul::bench
