certified_option = get_option('certified').disable_auto_if(meson.is_subproject())
mpfr_dep = dependency('mpfr', required: certified_option)
mpfi_dep = cpp.find_library('mpfi', has_headers: 'mpfi.h', required: certified_option)
certified_enabled = mpfr_dep.found() and mpfi_dep.found()
if not certified_enabled
  subdir_done()
endif

# The error bounds hold for the arithmetic as written. Link-time optimisation would inline it under
# the caller's flags, and gcc 12's vectoriser fuses complex products despite -ffp-contract=off.
certified_args = [
  '-fno-fast-math',
  '-ffp-contract=off',
  '-fno-lto',
  '-fno-tree-vectorize',
  '-fno-tree-slp-vectorize',
]

certified_lib = library(
  'nttmul-certified',
  files('box.cpp', 'fft_float.cpp', 'interval_mul.cpp', 'roots.cpp'),
  cpp_args: certified_args,
  include_directories: [public_include, private_include],
  dependencies: [mpfi_dep, mpfr_dep, gmp_dep],
  gnu_symbol_visibility: 'inlineshidden',
  version: meson.project_version(),
  pic: true,
  install: true,
)

certified_dep = declare_dependency(
  link_with: certified_lib,
  dependencies: [nttmul_dep, mpfi_dep, mpfr_dep],
)

meson.override_dependency('nttmul-certified', certified_dep)

import('pkgconfig').generate(
  certified_lib,
  description: 'Complex boxes, and a floating-point FFT with a proved error bound',
  requires: ['nttmul', 'mpfr'],
  libraries: mpfi_dep,
)
