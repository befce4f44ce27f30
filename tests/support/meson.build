test_include = [include_directories('..'), public_include, private_include]

# Free of Boost, so that the fuzz targets and the soak tool can use it too.
test_support_dep = declare_dependency(
  link_with: static_library(
    'test-support',
    'limbs.cpp',
    'pairs.cpp',
    'settings.cpp',
    include_directories: test_include,
    dependencies: gmp_dep,
  ),
  include_directories: test_include,
  dependencies: [gmpxx_dep, gmp_dep, threads_dep],
)

test_main_dep = declare_dependency(
  link_with: static_library(
    'test-main',
    'main.cpp',
    cpp_args: '-O0',
    dependencies: [test_support_dep, boost_test_dep],
  ),
  dependencies: [test_support_dep, boost_test_dep],
)

# For tests that stay outside the library, and call it as a user does.
test_trial_dep = declare_dependency(
  link_with: static_library(
    'test-trial',
    'calculation.cpp',
    'child.cpp',
    'trial.cpp',
    dependencies: [test_support_dep, nttmul_dep],
  ),
  dependencies: [test_support_dep, nttmul_dep],
)

# For tests of the engine itself, whose names a shared library hides.
test_engine_dep = declare_dependency(link_with: nttmul_engine)
