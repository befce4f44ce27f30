project(
  'nttmul',
  'cpp',
  'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: [
    'buildtype=release',
    'cpp_std=c++20',
    'c_std=c99',
    'warning_level=3',
    'default_library=static',
  ],
)

fs = import('fs')
cpp = meson.get_compiler('cpp')

gmp_dep = dependency('gmp')
threads_dep = dependency('threads')
public_include = include_directories('include')

if cpp.get_define('GMP_LIMB_BITS', prefix: '#include <gmp.h>', dependencies: gmp_dep) != '64'
  error('nttmul needs a GMP with 64-bit limbs')
elif cpp.get_define('GMP_NAIL_BITS', prefix: '#include <gmp.h>', dependencies: gmp_dep) != '0'
  error('nttmul needs a GMP built without nails')
endif

header_version = cpp.get_define(
  'NTTMUL_VERSION',
  prefix: '#include <nttmul/nttmul.h>',
  include_directories: public_include,
  dependencies: gmp_dep,
)
assert(header_version == '"@0@"'.format(meson.project_version()), 'nttmul.h has another version')

# A debug build of the parent project should not make its products slow.
if meson.is_subproject() and get_option('optimization') == '0'
  add_project_arguments('-O3', language: 'cpp')
endif

# gcc 12 sees an overlap in "text" + std::string that is not there.
if cpp.get_id() == 'gcc' and cpp.version().startswith('12.')
  add_project_arguments('-Wno-restrict', language: 'cpp')
endif

# See lib/kernel/prelude.hpp.
if get_option('b_sanitize') != 'none'
  add_project_arguments('-DNTTMUL_UNINLINED', language: 'cpp')
endif

# Tracing comparisons would slow the kernels severalfold, and guides nothing in them.
if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', '-fno-sanitize-coverage=trace-cmp', language: 'cpp')
endif

subdir('lib')
subdir('lib/install')
subdir('tools')
subdir('tests')
subdir('bench')
