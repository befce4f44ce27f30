if certified_enabled
  test_suites += {
    'certified': {
      'sources': files('floating_point_test.cpp', 'interval_test.cpp'),
      'dependencies': [certified_dep],
      # The library's roundings must not depend on what its caller is compiled with.
      'own_flags': ['-O2', '-ffast-math', '-ffp-contract=fast'],
    },
  }
endif
