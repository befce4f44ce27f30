tests_option = get_option('tests').disable_auto_if(meson.is_subproject())
boost_test_dep = dependency(
  'boost',
  modules: 'unit_test_framework',
  include_type: 'system',
  required: tests_option,
)
if not boost_test_dep.found()
  subdir_done()
endif

gmpxx_dep = dependency('gmpxx')

# Only a hang reaches this, even under emulation.
test_timeout = 900

subdir('support')
subdir('fuzz')
subdir('readme')

test(
  'layers',
  find_program('layout/calls'),
  args: [nttmul_engine, staged, parser, calc_lib],
  suite: 'native',
)

# Each area adds {'name': {'sources': [...], 'dependencies': [...]}}, and may give the keys 'suite',
# 'depends', 'env', 'link_args', 'priority', and either 'cpp_args', which the other tests get too, or 'own_flags'.
# An entry becomes one Boost.Test executable, test-name.
test_suites = {}
subdir('kernel')
subdir('plan')
subdir('multiply')
subdir('staged')
subdir('arithmetic')
subdir('backend')
subdir('exactness')
subdir('process')
subdir('api')
subdir('algebra')
subdir('command')
subdir('poly')
subdir('expression')
subdir('certified')
subdir('gmp')
subdir('mpi')

# The cases share one precompiled header. They spend their time in the library and in GMP, so
# optimising them would take far longer than it saves.
case_sources = []
case_args = ['-O0', '-DNTTMUL_UNINLINED']
case_deps = [test_main_dep]
foreach name, suite : test_suites
  if 'own_flags' not in suite
    case_sources += suite['sources']
    case_args += suite.get('cpp_args', [])
    case_deps += suite['dependencies']
  endif
endforeach
cases = static_library(
  'test-cases',
  case_sources,
  cpp_args: case_args,
  cpp_pch: 'pch/common.hpp',
  dependencies: case_deps,
  build_by_default: false,
)

foreach name, suite : test_suites
  apart = 'own_flags' in suite
  test(
    name,
    executable(
      'test-' + name,
      apart ? suite['sources'] : [],
      objects: apart ? [] : cases.extract_objects(suite['sources']),
      cpp_args: suite.get('own_flags', []),
      link_args: suite.get('link_args', []),
      dependencies: [test_main_dep, suite['dependencies']],
    ),
    depends: suite.get('depends', []),
    env: suite.get('env', {}),
    priority: suite.get('priority', 0),
    suite: suite.get('suite', []),
    timeout: test_timeout,
  )
endforeach
