random_call_dep = declare_dependency(
  link_with: static_library('random-call', 'random_call.cpp', dependencies: test_trial_dep),
  dependencies: test_trial_dep,
)

test(
  'soak',
  executable('soak', 'soak.cpp', dependencies: random_call_dep),
  args: '2',
  timeout: test_timeout,
)

if not get_option('fuzz')
  subdir_done()
endif

# NAME.cpp becomes fuzz-NAME, with these dependencies.
fuzz_targets = {'product': [random_call_dep], 'expression': [calc_dep, gmpxx_dep]}
if command_enabled
  fuzz_targets += {'number': [command_reader_dep]}
endif

foreach name, dependencies : fuzz_targets
  executable(
    'fuzz-' + name,
    name + '.cpp',
    link_args: '-fsanitize=fuzzer',
    dependencies: dependencies,
  )
endforeach
