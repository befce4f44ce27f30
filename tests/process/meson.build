sanitized = '-DNTTMUL_SANITIZED=@0@'.format(get_option('b_sanitize') != 'none')
scenario_dep = declare_dependency(
  link_with: static_library(
    'test-scenario',
    'scenario.cpp',
    cpp_args: [sanitized, '-O0'],
    dependencies: [test_trial_dep, boost_test_dep],
  ),
  compile_args: sanitized,
  dependencies: test_trial_dep,
)

test_suites += {
  'caller': {'sources': files('caller_test.cpp'), 'dependencies': [scenario_dep]},
  'threads': {'sources': files('threads_test.cpp'), 'dependencies': [scenario_dep], 'suite': 'native'},
  'host': {'sources': files('host_test.cpp'), 'dependencies': [scenario_dep], 'suite': 'native'},
  'fast-math': {
    'sources': files('fast_math_test.cpp'),
    'dependencies': [scenario_dep],
    'own_flags': ['-ffast-math'],
    'link_args': ['-ffast-math'],
  },
}

# The linker wraps only the calls in an archive, and ThreadSanitizer keeps operator new for itself.
if get_option('default_library') == 'static' and get_option('b_sanitize') != 'thread'
  test_suites += {
    'resources': {
      'sources': files('resources_test.cpp', 'system.cpp'),
      'dependencies': [scenario_dep],
      'link_args': [
        '-Wl,--wrap=malloc,--wrap=mmap64,--wrap=mremap,--wrap=munmap',
        '-Wl,--wrap=pthread_create,--wrap=pthread_join,--wrap=getpid,--wrap=open64',
      ],
      'suite': 'native',
    },
  }
endif

test(
  'lifetime',
  executable('test-lifetime', 'lifetime.cpp', dependencies: test_trial_dep),
  suite: 'native',
  timeout: test_timeout,
)
