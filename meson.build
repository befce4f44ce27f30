project(
  'nttmul',
  'cpp',
  'c',
  version: '1.0.0',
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

foreach directory : ['lib', 'tools', 'tests', 'bench']
  if fs.exists(directory / 'meson.build')
    subdir(directory)
  endif
endforeach
