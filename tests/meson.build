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

# Each area adds {'name': {'sources': [...], 'dependencies': [...]}}, and may give the keys 'env',
# 'depends', 'cpp_args' and 'link_args'. An entry becomes one Boost.Test executable, test-name.
test_suites = {}
subdir('kernel')
subdir('plan')
subdir('multiply')
subdir('backend')
subdir('exactness')
subdir('process')
subdir('api')
subdir('algebra')
subdir('command')
subdir('poly')
subdir('ring')
subdir('certified')
subdir('gmp')

foreach name, suite : test_suites
  test(
    name,
    executable(
      'test-' + name,
      suite['sources'],
      cpp_args: suite.get('cpp_args', []),
      link_args: suite.get('link_args', []),
      dependencies: [test_main_dep, suite.get('dependencies', [])],
    ),
    env: suite.get('env', {}),
    depends: suite.get('depends', []),
    timeout: test_timeout,
  )
endforeach
