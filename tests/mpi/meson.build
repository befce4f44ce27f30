mpirun = find_program('./launch')
is_mpich = mpi_enabled and cpp.has_header_symbol('mpi.h', 'MPICH_VERSION', dependencies: mpi_dep)
launcher = find_program(is_mpich ? 'mpiexec.hydra' : 'ompi_info', required: false)
if not mpi_enabled or not launcher.found() or not is_variable('shell_dep')
  test('mpi', mpirun, suite: ['native', 'mpi'])
  subdir_done()
endif

mpi_environment = {'NTTMUL_TEST_MPI': is_mpich ? 'mpich' : 'openmpi'}
mpi_test = executable(
  'test-mpi',
  'product_test.cpp',
  command_enabled ? ['sweep_test.cpp', transfer_fault_source] : [],
  cpp_args: '-O0',
  dependencies: [
    test_main_dep,
    shell_dep.partial_dependency(compile_args: true),
    command_enabled ? mpi_job_dep : [nttmul_mpi_dep, transport_dep],
  ],
  export_dynamic: true,  # so that MPI's modules get the faulty reads and writes
)

# MPICH's ranks spin while they wait, which is slow with more of them than cores.
foreach ranks : is_mpich ? ['1', '2'] : ['1', '2', '3', '4', '7']
  # More ranks would only make the sweep longer.
  skips_sweep = command_enabled and ranks.to_int() > 3
  test(
    'mpi-' + ranks,
    mpirun,
    args: ['-n', ranks, mpi_test, skips_sweep ? '--run_test=!mpi_job' : []],
    # Open MPI then cuts even the sweep's blocks into cycles, as it does those of over 512 MiB.
    env: mpi_environment + {'OMPI_MCA_io_ompio_cycle_buffer_size': '16'},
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
      'env': mpi_environment,
      'cpp_args': [
        '-DNTTMUL_MPI_COMMAND="@0@"'.format(mpi_command.full_path()),
        '-DNTTMUL_MPIRUN="@0@"'.format(mpirun.full_path()),
      ],
    },
  }
endif
