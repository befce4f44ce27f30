staged = static_library(
  'nttmul-staged',
  'checksum.cpp',
  'disk/attributes.cpp',
  'disk/disk.cpp',
  'disk/file.cpp',
  'disk/file_store.cpp',
  'disk/links.cpp',
  'disk/numbers.cpp',
  'disk/one_pass.cpp',
  'disk/overwrite.cpp',
  'disk/replacement.cpp',
  'disk/transfers.cpp',
  'driver.cpp',
  '../plan/staged.cpp',
  cpp_args: section_args,
  kwargs: library_kwargs,
  build_by_default: false,
)

# For the commands and the MPI library, which work below the public functions. Beside a shared
# libnttmul, which hides these names, they have a copy of their own.
staged_dep = declare_dependency(
  link_with: [staged, nttmul_engine],
  include_directories: private_include,
)
