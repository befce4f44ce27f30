mpi_command = executable(
  'nttmul-mpi',
  'blocks.cpp',
  'main.cpp',
  'multiply.cpp',
  dependencies: [nttmul_mpi_dep, transport_dep, cli11_dep, command_files_dep],
  install_rpath: library_path,
  install: true,
)
