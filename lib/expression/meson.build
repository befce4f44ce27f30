parser = static_library(
  'nttmul-parser',
  'display.cpp',
  'estimate.cpp',
  'exponent.cpp',
  'notation.cpp',
  'parse.cpp',
  'ring_evaluate.cpp',
  'ring_limits.cpp',
  'scanner.cpp',
  kwargs: library_kwargs,
  build_by_default: false,
)

# Linked into the command, and not into the library.
calc_sources = files('calc.cpp', 'calc_limits.cpp', 'calc_probe.cpp', 'calc_step.cpp')
