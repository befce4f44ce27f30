test_suites += {
  'poly': {
    'sources': files('integer_test.cpp', 'types_test.cpp'),
    'dependencies': [nttmul_dep],
    'suite': 'native',
  },
  'modular': {'sources': files('modular_test.cpp'), 'dependencies': [test_engine_dep]},
}
