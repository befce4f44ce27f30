# The headers, and the three ways in which another build finds the library.

install_subdir(
  meson.project_source_root() / 'include/nttmul',
  exclude_directories: certified_enabled ? [] : ['certified'],
  exclude_files: mpi_enabled ? [] : ['mpi.hpp'],
  install_dir: get_option('includedir'),
)

# The library itself needs no gmpxx, but a program that prints an mpz_class does.
user_gmpxx_dep = dependency('gmpxx', required: false)

meson.override_dependency('nttmul', declare_dependency(dependencies: [nttmul_dep, user_gmpxx_dep]))

# What a C program's link step would not add by itself.
runtime_libraries = []
if get_option('default_library') != 'shared'
  libcxx = cpp.get_define('_LIBCPP_VERSION', prefix: '#include <version>') != ''
  runtime_libraries = [libcxx ? '-lc++' : '-lstdc++', '-lm', '-pthread']
endif

import('pkgconfig').generate(
  nttmul_lib,
  description: 'Exact products of huge integers',
  requires: [user_gmpxx_dep, gmp_dep],
  libraries: get_option('default_library') == 'static' ? runtime_libraries : runtime_libraries + run_path,
)

# The CMake package; and the same for the libraries where they are built, for ../../CMakeLists.txt.
libraries = {
  'LIBRARY': nttmul_lib.full_path(),
  'ACCELERATOR': accelerator_enabled ? accelerator.full_path() : '',
  'CERTIFIED': certified_enabled ? certified_lib.full_path() : '',
  'MPI': mpi_enabled ? mpi_lib.full_path() : '',
}
common = {'VERSION': meson.project_version(), 'RUNTIME_LIBRARIES': ' '.join(runtime_libraries)}
installed = common + {
  'LIBDIR': get_option('prefix') / get_option('libdir'),
  'INCLUDEDIR': get_option('prefix') / get_option('includedir'),
}
uninstalled = common + {
  'LIBDIR': meson.project_build_root(),
  'INCLUDEDIR': meson.project_source_root() / 'include',
}
foreach name, path : libraries
  installed += {name: fs.name(path)}
  uninstalled += {name: path.replace(meson.project_build_root() + '/', '')}
endforeach

foreach name : ['nttmul-config.cmake', 'nttmul-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: installed,
    install_dir: get_option('libdir') / 'cmake/nttmul',
  )
endforeach
configure_file(
  input: 'nttmul-config.cmake.in',
  output: 'nttmul-uninstalled.cmake',
  configuration: uninstalled,
)
