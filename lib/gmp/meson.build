accelerator_option = get_option('accelerator').disable_auto_if(meson.is_subproject()).require(
  host_machine.system() == 'linux',
  error_message: 'the accelerator relies on the dynamic loader of Linux',
)
accelerator_enabled = accelerator_option.allowed()
accelerator_dep = dependency('', required: false)
dl_dep = cpp.find_library('dl', required: false)
if not accelerator_enabled
  subdir_done()
endif

accelerator_link_args = [
  '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  '-Wl,--gc-sections',  # with the library's -ffunction-sections, drops what is not used, and its calls of GMP
  '-Wl,-z,nodelete',  # its threads outlive a dlclose
]
foreach word : fs.read('exports.map').split()
  if word.startswith('__gmp')
    accelerator_link_args += '-Wl,--wrap=' + word.strip(';')  # see forwarders.cpp
  endif
endforeach
if get_option('b_sanitize') != 'none'
  accelerator_link_args += '-Wl,-z,undefs'  # clang leaves a sanitizer's runtime to the program
elif cpp.links(
  '#include <string>\nint main(int, char** argv) { return std::string(*argv).empty(); }',
  args: '-static-libstdc++',
  name: '-static-libstdc++',
)
  # A preloaded libstdc++ would displace the newer one that a program brings along.
  accelerator_link_args += '-static-libstdc++'
endif

# The library's objects, without its dependency on GMP.
embedded_library = static_library(
  'nttmul-embedded',
  objects: [
    nttmul_lib.extract_all_objects(recursive: false),
    nttmul_engine.extract_all_objects(recursive: true),
  ],
  pic: true,
)

accelerator = shared_library(
  'nttmul-gmp',
  'conversions.cpp',
  'copies.cpp',
  'divisions.cpp',
  'forwarders.cpp',
  'loaded.cpp',
  'mpn_replacements.cpp',
  'mpz_replacements.cpp',
  'powers.cpp',
  'products.cpp',
  'report.cpp',
  'roots.cpp',
  'takeover.cpp',
  'unloading.cpp',
  cpp_args: '-fno-lto',  # --wrap misses a call that the optimizer has bound
  gnu_symbol_visibility: 'inlineshidden',
  include_directories: [public_include, private_include],
  link_with: embedded_library,
  link_args: accelerator_link_args,
  link_depends: 'exports.map',
  dependencies: [gmp_dep.partial_dependency(compile_args: true), threads_dep, dl_dep],
  install: true,
)

# A program's own code may name none of the replaced functions, so --as-needed must not drop it.
link_always = '-Wl,--push-state,--no-as-needed,-lnttmul-gmp,--pop-state'

accelerator_dep = declare_dependency(
  link_with: accelerator,
  link_args: ['-L' + meson.current_build_dir(), link_always],
)

meson.override_dependency('nttmul-gmp', declare_dependency(dependencies: [accelerator_dep, gmp_dep]))

import('pkgconfig').generate(
  name: 'nttmul-gmp',
  description: 'Speeds up the large products of an unchanged GMP program',
  libraries: ['-L${libdir}', link_always] + run_path,
  requires: 'gmp',
)
