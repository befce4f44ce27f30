test_suites += {
  'ring': {'sources': files('notation_test.cpp', 'ring_test.cpp'), 'dependencies': [nttmul_dep]},
  'calc': {
    'sources': files('calc_memory_test.cpp', 'calc_random_test.cpp', 'calc_test.cpp'),
    'dependencies': [calc_dep, scenario_dep],
  },
}
