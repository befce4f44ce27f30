parser_sources = files('estimate.cpp', 'parse.cpp', 'scanner.cpp')
api_sources += parser_sources + files('ring.cpp', 'ring_evaluate.cpp', 'ring_limits.cpp')

# Linked into the command, and not into the library.
calc_sources = files('calc.cpp', 'calc_limits.cpp', 'calc_step.cpp', 'factorial.cpp')
