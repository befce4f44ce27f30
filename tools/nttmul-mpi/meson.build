# The tests call it directly too.
mpi_job_deps = [nttmul_mpi_dep, transport_dep, command_files_dep]
mpi_job_dep = declare_dependency(
  link_with: static_library('nttmul-mpi-job', 'multiply.cpp', 'shared_file.cpp', dependencies: mpi_job_deps),
  include_directories: '.',
  dependencies: mpi_job_deps,
)

mpi_command = executable(
  'nttmul-mpi',
  'main.cpp',
  dependencies: [mpi_job_dep, cli11_dep],
  install_rpath: library_path,
  install: true,
)
