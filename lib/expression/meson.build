parser = static_library(
  'nttmul-parser',
  'display.cpp',
  'estimate.cpp',
  'exponent.cpp',
  'notation.cpp',
  'parse.cpp',
  'scanner.cpp',
  kwargs: library_kwargs,
  build_by_default: false,
)
api_sources += files('ring_evaluate.cpp', 'ring_limits.cpp')

# Linked into the command, and not into the library.
calc_sources = files('calc.cpp', 'calc_limits.cpp', 'calc_probe.cpp', 'calc_step.cpp', 'factorial.cpp')
