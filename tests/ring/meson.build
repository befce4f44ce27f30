test_suites += {'ring': {'sources': files('ring_test.cpp'), 'dependencies': [nttmul_dep]}}

if 'command' in test_suites
  test_suites += {
    'ring-command': {
      'sources': files('command_test.cpp'),
      'dependencies': shell_dep,
      'depends': nttmul_command,
      'suite': 'native',
      'cpp_args': [
        '-DNTTMUL_COMMAND="@0@"'.format(nttmul_command.full_path()),
        '-DNTTMUL_CERTIFIED=@0@'.format(certified_enabled),
      ],
    },
  }
endif
