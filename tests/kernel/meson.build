# Most of the time goes to the reference arithmetic.
test_suites += {
  'kernel': {
    'sources': files('output_test.cpp', 'transform_test.cpp'),
    'dependencies': [test_engine_dep],
    'own_flags': ['-O1'],
  },
}
