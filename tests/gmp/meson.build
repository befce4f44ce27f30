if not accelerator_enabled or not is_variable('shell_dep')
  subdir_done()
endif

# An instrumented accelerator needs the sanitizer's C++ runtime from the program.
linker = get_option('b_sanitize') == 'none' ? 'c' : 'cpp'

subdir('entry_points')

built = {
  'accelerator': accelerator,
  'client': executable('gmp-client', 'client.c', dependencies: gmp_dep, link_language: linker),
  'module': shared_module('gmp-client-module', 'client.c', dependencies: gmp_dep),
  'entry_points': executable(
    'gmp-entry-points',
    entry_points_sources,
    cpp_args: '-O0',
    dependencies: gmp_dep,
  ),
  'guest': executable('gmp-guest', 'guest.c', dependencies: [gmp_dep, threads_dep], link_language: linker),
  'host': executable('gmp-host', 'host.c', dependencies: dl_dep),
}
if get_option('default_library') == 'static'
  built += {
    'library_module': shared_module(
      'library-module',
      'library_module.c',
      link_args: '-Wl,--exclude-libs,ALL',  # an exported inline variable would keep it loaded
      dependencies: nttmul_dep,
    ),
  }
endif
if command_enabled
  built += {'nttmul': nttmul_command}
endif
mpfr_client_dep = dependency('mpfr', required: false)
if mpfr_client_dep.found()
  built += {
    'mpfr_pi': executable(
      'mpfr-pi',
      'mpfr_pi.c',
      dependencies: [mpfr_client_dep, gmp_dep],
      link_language: linker,
    ),
  }
endif

paths = {
  'nttmul': '',
  'mpfr_pi': '',
  'library_module': '',
  'bindir': get_option('prefix') / get_option('bindir'),
  'libdir': get_option('prefix') / get_option('libdir'),
  'build': meson.project_build_root(),
  'cc': ' '.join(meson.get_compiler('c').cmd_array()),
  'cxx': ' '.join(cpp.cmd_array()),
  'client_source': meson.current_source_dir() / 'client.c',
  'guest_source': meson.current_source_dir() / 'guest.c',
  'symbolic_gmp': meson.project_source_root() / 'tools/symbolic-gmp',
  'meson': find_program('meson').full_path(),
}
# The tests run `meson install`, which needs every library built.
targets = [nttmul_lib, get_variable('certified_lib', [])]
foreach name, target : built
  paths += {name: target.full_path()}
  targets += target
endforeach
entries = []
foreach name, path : paths
  entries += '{"@0@", "@1@"}'.format(name, path)
endforeach
configure_file(
  input: 'paths.hpp.in',
  output: 'paths.hpp',
  configuration: {'PATHS': ', '.join(entries)},
)

test_suites += {
  'gmp': {
    'sources': files('contracts.cpp', 'harm.cpp', 'programs.cpp', 'run.cpp'),
    'priority': 1,  # the longest start first
    'dependencies': [
      accelerator_dep,
      shell_dep,
      test_trial_dep,
      dl_dep,
      declare_dependency(include_directories: '.'),
    ],
    'depends': targets,
    'suite': 'native',
  },
}
