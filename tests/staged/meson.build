test_suites += {
  'staged': {
    'sources': files('driver_test.cpp', 'pipeline_test.cpp', 'plan_test.cpp'),
    'dependencies': [nttmul_dep, staged_dep],
    'suite': 'native',
  },
}
