// The numbers by which the kernels arrange their work on each instruction set. They stand apart
// from the instructions so that tests/exactness/ can run every arrangement on any machine.
#pragma once

namespace nttmul::detail {

/// IfmaLanes has the rest.
struct Avx512ifmaSchedule {
  static constexpr int width = 8;
  static constexpr int registers = 32;
  static constexpr bool can_stream = true;
};

struct Avx512fSchedule {
  static constexpr int width = 8;
  static constexpr int registers = 32;
  static constexpr bool can_stream = true;
  static constexpr int pass_levels = 2;
  static constexpr int leaves_together = 4;
};

struct Avx2Schedule {
  static constexpr int width = 4;
  static constexpr int registers = 16;
  static constexpr bool can_stream = false;  // half a line at a time is very slow on some CPUs
  static constexpr int pass_levels = 2;
  static constexpr int leaves_together = 2;
};

struct NeonSchedule {
  static constexpr int width = 2;
  static constexpr int registers = 32;
  static constexpr bool can_stream = false;
  static constexpr int pass_levels = 3;
  static constexpr int leaves_together = 2;
};

}  // namespace nttmul::detail
