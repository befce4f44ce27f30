command_option = get_option('command').disable_auto_if(meson.is_subproject())
cli11_dep = dependency('CLI11', include_type: 'system', required: command_option)
gmpxx_dep = dependency('gmpxx', required: command_option.enabled())
command_enabled = cli11_dep.found() and gmpxx_dep.found()

# The evaluator of `nttmul calc`. It has its own copies of the parser and the engine, whose names a shared libnttmul hides.
calc_lib = static_library(
  'nttmul-calc',
  calc_sources,
  objects: parser.extract_all_objects(recursive: false),
  include_directories: private_include,
  link_with: nttmul_engine,
  dependencies: nttmul_dep,
  build_by_default: false,
)
calc_dep = declare_dependency(
  link_with: calc_lib,
  include_directories: private_include,
  dependencies: nttmul_dep,
)

if command_enabled
  subdir('nttmul')
  if mpi_enabled
    subdir('nttmul-mpi')
  endif
endif

if gmpxx_dep.found() and not meson.is_subproject()
  subdir('examples')
endif
