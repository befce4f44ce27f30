# What nttmul-mpi uses too.
command_files_dep = declare_dependency(
  link_with: static_library(
    'nttmul-output',
    'file_kind.cpp',
    'gmp_format.cpp',
    'output.cpp',
    'read_back.cpp',
    'signals.cpp',
    'streams.cpp',
    dependencies: [nttmul_dep, staged_dep],
  ),
  include_directories: '.',
  dependencies: [nttmul_dep, staged_dep],
)

# What the tests and the fuzzers call directly.
command_reader_dep = declare_dependency(
  link_with: static_library(
    'nttmul-reader',
    'control_group.cpp',
    'cores.cpp',
    'input.cpp',
    'memory.cpp',
    'number.cpp',
    'numeral.cpp',
    'text.cpp',
    'verify.cpp',
    dependencies: [command_files_dep, gmpxx_dep],
  ),
  include_directories: '.',
  dependencies: [command_files_dep, gmpxx_dep],
)

command_sources = files(
  'calc.cpp',
  'checked_file.cpp',
  'compare.cpp',
  'info.cpp',
  'job.cpp',
  'main.cpp',
  'mul.cpp',
  'mul_on_disk.cpp',
  'number_file.cpp',
  'process.cpp',
  'progress.cpp',
  'ring.cpp',
  'run.cpp',
  'spelling.cpp',
  'trials.cpp',
)

# The installed command finds the libraries beside it, under any prefix and when moved.
library_path = get_option('prefix') / get_option('libdir')
if not fs.is_absolute(get_option('bindir')) and not fs.is_absolute(get_option('libdir'))
  library_path = '$ORIGIN'
  foreach level : get_option('bindir').split('/')
    library_path = library_path / '..'
  endforeach
  library_path = library_path / get_option('libdir')
endif

nttmul_command = executable(
  'nttmul',
  command_sources,
  cpp_args: '-DNTTMUL_CERTIFIED=@0@'.format(certified_enabled),
  dependencies: [
    accelerator_dep,  # before GMP
    nttmul_dep,
    calc_dep,
    cli11_dep,
    command_files_dep,
    command_reader_dep,
    dl_dep,
    certified_enabled ? certified_dep : [],
  ],
  install_rpath: library_path,
  install: true,
)
