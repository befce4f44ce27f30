test_suites += {
  'multiply': {
    'sources': files('cyclic_test.cpp', 'matrices_test.cpp', 'packed_test.cpp', 'prepared_test.cpp', 'product_test.cpp'),
    'dependencies': [test_engine_dep],
  },
}
