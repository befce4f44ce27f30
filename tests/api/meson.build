test_suites += {
  'api': {
    'sources': files('c_test.cpp', 'cpp_test.cpp', 'memory_test.cpp'),
    'dependencies': [scenario_dep],
  },
  'files': {'sources': files('files_test.cpp'), 'dependencies': [test_trial_dep]},
  'arithmetic-api': {
    'sources': files('arithmetic_options_test.cpp', 'arithmetic_test.cpp', 'forms_test.cpp', 'number_theory_test.cpp', 'shapes_test.cpp'),
    'dependencies': [scenario_dep],
    'suite': 'native',
  },
}
