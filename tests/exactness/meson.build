exactness_dep = declare_dependency(
  link_with: static_library(
    'test-exactness-models',
    'bounds.cpp',
    'symbolic.cpp',
    'symbolic_isa.cpp',
    cpp_args: '-O1',
    dependencies: test_support_dep,
  ),
  dependencies: test_engine_dep,
)

test_suites += {
  'exactness': {
    'sources': files(
      'digit_sum_test.cpp',
      'kernels_test.cpp',
      'lanes_test.cpp',
      'plans_test.cpp',
      'primes_test.cpp',
    ),
    'dependencies': [exactness_dep],
    'suite': 'native',
  },
}
