mpirun = find_program('./launch')
if not mpi_enabled or not find_program('ompi_info', required: false).found() or not is_variable('shell_dep')
  test('mpi', mpirun, suite: ['native', 'mpi'])
  subdir_done()
endif

mpi_test = executable(
  'test-mpi',
  'product_test.cpp',
  cpp_args: '-O0',
  dependencies: [test_main_dep, shell_dep.partial_dependency(compile_args: true), nttmul_mpi_dep, transport_dep],
)
foreach ranks : ['1', '2', '3', '4', '7']
  test(
    'mpi-' + ranks,
    mpirun,
    args: ['-n', ranks, mpi_test],
    suite: ['native', 'mpi'],
    is_parallel: false,
    timeout: test_timeout,
  )
endforeach

if command_enabled
  test_suites += {
    'mpi-command': {
      'sources': files('command_test.cpp'),
      'dependencies': [shell_dep, nttmul_dep],
      'depends': [mpi_command, faulty_disk],
      'suite': ['native', 'mpi'],
      'cpp_args': [
        '-DNTTMUL_MPI_COMMAND="@0@"'.format(mpi_command.full_path()),
        '-DNTTMUL_MPIRUN="@0@"'.format(mpirun.full_path()),
      ],
    },
  }
endif
