benchmarks_option = get_option('benchmarks').disable_auto_if(meson.is_subproject())
benchmark_dep = dependency('benchmark', include_type: 'system', required: benchmarks_option)
if not benchmark_dep.found()
  subdir_done()
endif

# The phases and the tuning tool look inside the engine, whose names a shared library hides.
engine_dep = declare_dependency(link_with: nttmul_engine, include_directories: private_include)
harness_deps = [nttmul_dep, engine_dep, benchmark_dep, dependency('gmpxx'), dependency('dl')]
harness_dep = declare_dependency(
  link_with: static_library(
    'bench-harness',
    'harness/cases.cpp',
    'harness/rows.cpp',
    'harness/fresh.cpp',
    'harness/limits.cpp',
    'harness/machine.cpp',
    'harness/multiplier.cpp',
    'harness/number_theory.cpp',
    'harness/operands.cpp',
    'harness/operation.cpp',
    'harness/peer.cpp',
    'harness/race.cpp',
    'harness/settings.cpp',
    dependencies: harness_deps,
  ),
  include_directories: '.',
  dependencies: harness_deps,
)

bench_sources = files(
  'arithmetic.cpp',
  'disk.cpp',
  'main.cpp',
  'phases.cpp',
  'products.cpp',
  'resources.cpp',
  'scale.cpp',
  'shapes.cpp',
  'variants.cpp',
)
bench_args = ['-DNTTMUL_COMPILER="@0@ @1@"'.format(cpp.get_id(), cpp.version())]

ntl_dep = cpp.find_library('ntl', has_headers: 'NTL/ZZX.h', required: benchmarks_option)
if ntl_dep.found()
  bench_sources += files('poly.cpp')
  bench_args += '-DNTTMUL_HAVE_NTL'
endif

executable(
  'nttmul-bench',
  bench_sources,
  cpp_args: bench_args,
  include_directories: '../tools',
  link_depends: executable('nttmul-probe', 'probe.cpp', dependencies: harness_dep),
  dependencies: [harness_dep, staged_dep, ntl_dep],
)

if mpi_enabled
  executable('nttmul-bench-mpi', 'mpi.cpp', dependencies: [harness_dep, transport_dep])
endif

# With its own copy of the public functions, which then heed the crossovers that it tries.
executable(
  'nttmul-tune',
  'tune.cpp',
  'tune_arithmetic.cpp',
  objects: nttmul_lib.extract_all_objects(recursive: false),
  dependencies: [harness_dep, staged_dep],
)

if accelerator_enabled and command_enabled
  program_main = static_library('program-main', 'program/main.cpp', dependencies: gmpxx_dep)
  gmp_program = executable(
    'gmp-program',
    'program/by_gmp.cpp',
    link_with: program_main,
    dependencies: gmpxx_dep,
  )
  direct_program = executable(
    'direct-program',
    'program/by_nttmul.cpp',
    link_with: program_main,
    dependencies: [nttmul_dep, gmpxx_dep],
  )
  executable(
    'nttmul-bench-accelerator',
    'accelerator.cpp',
    cpp_args: [
      '-DNTTMUL_ACCELERATOR="@0@"'.format(accelerator.full_path()),
      '-DNTTMUL_COMMAND="@0@"'.format(nttmul_command.full_path()),
      '-DNTTMUL_DIRECT_PROGRAM="@0@"'.format(direct_program.full_path()),
      '-DNTTMUL_GMP_PROGRAM="@0@"'.format(gmp_program.full_path()),
    ],
    link_depends: [accelerator, nttmul_command, gmp_program, direct_program],
    dependencies: benchmark_dep,
  )
endif
