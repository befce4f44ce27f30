# These tests start the programs that were built, which a cross build cannot do.
if meson.is_cross_build() or meson.is_subproject()
  subdir_done()
endif

shell_dep = declare_dependency(
  link_with: static_library(
    'test-shell',
    'shell.cpp',
    cpp_args: '-O0',
    dependencies: [test_support_dep, boost_test_dep],
  ),
  compile_args: '-DNTTMUL_SANITIZED=@0@'.format(get_option('b_sanitize') != 'none'),
)

test_suites += {
  'examples': {
    'sources': files('examples.cpp'),
    'dependencies': shell_dep,
    'depends': [examples['lucas_lehmer'], examples['pi']],
    'suite': 'native',
    'cpp_args': [
      '-DNTTMUL_LUCAS_LEHMER="@0@"'.format(examples['lucas_lehmer'].full_path()),
      '-DNTTMUL_PI="@0@"'.format(examples['pi'].full_path()),
    ],
  },
}

if command_enabled
  faulty_disk = shared_module(
    'faulty-disk',
    'faulty_disk.c',
    c_args: '-fno-sanitize=all',  # it is loaded into shells too
    dependencies: dl_dep,
  )
  transfer_fault_source = files('transfer_fault.c')
  transfer_fault = shared_module('transfer-fault', transfer_fault_source, c_args: '-fno-sanitize=all')
  wrong_gmp = shared_module(
    'wrong-gmp',
    'wrong_gmp.c',
    c_args: '-fno-sanitize=all',
    dependencies: [dl_dep, gmp_dep],
  )
  test_suites += {
    'scratch': {
      'sources': files('faults.cpp', 'scratch.cpp'),
      'dependencies': shell_dep,
      'depends': [nttmul_command, faulty_disk],
      'suite': 'native',
      'cpp_args': ['-DNTTMUL_FAULTY_DISK="@0@"'.format(faulty_disk.full_path())],
    },
    'sweep': {
      'sources': files('sweep.cpp'),
      'dependencies': shell_dep,
      'depends': [nttmul_command, transfer_fault],
      'priority': 1,  # the longest start first
      'suite': 'native',
      'cpp_args': ['-DNTTMUL_TRANSFER_FAULT="@0@"'.format(transfer_fault.full_path())],
    },
    'command': {
      'sources': files(
        'calc.cpp',
        'command.cpp',
        'cores.cpp',
        'formats.cpp',
        'memory.cpp',
        'number.cpp',
        'output.cpp',
        'progress.cpp',
      ),
      'dependencies': [shell_dep, command_reader_dep, nttmul_dep],
      'depends': [nttmul_command, faulty_disk, wrong_gmp],
      'suite': 'native',
      'cpp_args': [
        '-DNTTMUL_COMMAND_DIRECTORY="@0@"'.format(fs.parent(nttmul_command.full_path())),
        '-DNTTMUL_WRONG_GMP="@0@"'.format(wrong_gmp.full_path()),
        '-DNTTMUL_ACCELERATOR=@0@'.format(accelerator_enabled),
      ],
    },
    'ring-command': {
      'sources': files('ring.cpp'),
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
