exactness_dep = declare_dependency(
  link_with: static_library(
    'test-exactness-models',
    'audit.cpp',
    'bounds.cpp',
    'intervals.cpp',
    'symbolic.cpp',
    'symbolic_isa.cpp',
    cpp_args: '-O1',
    dependencies: test_support_dep,
  ),
  dependencies: staged_dep,
)

test_suites += {
  'exactness': {
    'sources': files(
      'digit_sum_test.cpp',
      'kernels_test.cpp',
      'lanes_test.cpp',
      'models.cpp',
      'panels_test.cpp',
      'plans_test.cpp',
      'primes_test.cpp',
      'products_test.cpp',
    ),
    'dependencies': [exactness_dep],
    'suite': 'native',
  },
}
