test_suites += {
  'arithmetic': {
    'sources': files(
      'digits_test.cpp',
      'division_test.cpp',
      'factor_test.cpp',
      'gcd_test.cpp',
      'many_test.cpp',
      'needs_test.cpp',
      'power_test.cpp',
      'root_test.cpp',
      'sequences_test.cpp',
    ),
    'dependencies': [test_engine_dep],
  },
}
