# What the tests and the fuzzers call directly.
command_reader_dep = declare_dependency(
  link_with: static_library('nttmul-reader', 'number.cpp', 'text.cpp', dependencies: gmpxx_dep),
  include_directories: '.',
  dependencies: gmpxx_dep,
)

command_sources = files(
  'main.cpp',
)

nttmul_command = executable(
  'nttmul',
  command_sources,
  dependencies: [nttmul_dep, cli11_dep, command_reader_dep],
  install: true,
)
