mpi_option = get_option('mpi').disable_auto_if(meson.is_subproject())
if get_option('mpi_package') != ''
  found_mpi_dep = dependency(get_option('mpi_package'), include_type: 'system', required: mpi_option)
else
  found_mpi_dep = dependency('mpi', language: 'c', include_type: 'system', required: mpi_option.disabled() ? mpi_option : false)
  if not found_mpi_dep.found()  # Meson 1.0 does not know MPICH
    found_mpi_dep = dependency('mpich', include_type: 'system', required: mpi_option)
  endif
endif
mpi_enabled = found_mpi_dep.found()
if not mpi_enabled
  subdir_done()
endif

# Only MPI's C interface is used. Without these, its header would want the C++ bindings linked.
mpi_args = ['-DOMPI_SKIP_MPICXX', '-DMPICH_SKIP_MPICXX']
mpi_dep = declare_dependency(compile_args: mpi_args, dependencies: found_mpi_dep)

transport = static_library(
  'nttmul-transport',
  'carries.cpp',
  'exchange.cpp',
  'group.cpp',
  'product.cpp',
  'rank_store.cpp',
  kwargs: library_kwargs + {'dependencies': [gmp_dep, mpi_dep]},
  build_by_default: false,
)

# For the command, the tests and the benchmark.
transport_dep = declare_dependency(link_with: transport, dependencies: [nttmul_dep, staged_dep, mpi_dep])

own_engine = get_option('default_library') != 'static'
mpi_lib = library(
  'nttmul-mpi',
  'interface.cpp',
  cpp_args: '-DNTTMUL_OWN_ENGINE=@0@'.format(own_engine),
  link_whole: transport,
  link_with: nttmul_lib,
  link_args: shared_link_args,
  version: meson.project_version(),
  install: true,
  install_rpath: '$ORIGIN',  # for libnttmul.so, which the program itself may not need
  kwargs: library_kwargs + {'dependencies': [gmp_dep, mpi_dep, own_engine ? staged_dep : []]},
)

nttmul_mpi_dep = declare_dependency(link_with: mpi_lib, dependencies: [nttmul_dep, mpi_dep])
meson.override_dependency('nttmul-mpi', nttmul_mpi_dep)

import('pkgconfig').generate(
  name: 'nttmul-mpi',
  description: 'Exact products of huge integers across the ranks of an MPI communicator',
  libraries: ['-L${libdir}', '-lnttmul-mpi', found_mpi_dep],
  requires: 'nttmul',
  extra_cflags: mpi_args,
)
