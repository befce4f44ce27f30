private_include = include_directories('.')

# The engine: everything under the public functions.
engine_sources = files(
  'arithmetic/chunks.cpp',
  'arithmetic/computation.cpp',
  'arithmetic/division.cpp',
  'arithmetic/factor.cpp',
  'arithmetic/fibonacci.cpp',
  'arithmetic/from_digits.cpp',
  'arithmetic/gcd.cpp',
  'arithmetic/half_gcd.cpp',
  'arithmetic/kth_root.cpp',
  'arithmetic/lehmer.cpp',
  'arithmetic/matrix.cpp',
  'arithmetic/modular_power.cpp',
  'arithmetic/power.cpp',
  'arithmetic/powers.cpp',
  'arithmetic/product_sum.cpp',
  'arithmetic/product_tree.cpp',
  'arithmetic/reciprocal.cpp',
  'arithmetic/root.cpp',
  'arithmetic/sequences.cpp',
  'arithmetic/sieve.cpp',
  'arithmetic/to_digits.cpp',
  'arithmetic/word_product.cpp',
  'backend/backend.cpp',
  'integer/division.cpp',
  'integer/gcd.cpp',
  'integer/many.cpp',
  'integer/power.cpp',
  'integer/product.cpp',
  'integer/radix.cpp',
  'integer/result.cpp',
  'integer/root.cpp',
  'integer/sequences.cpp',
  'multiply/convolution.cpp',
  'multiply/cyclic.cpp',
  'multiply/integer_writer.cpp',
  'multiply/panels.cpp',
  'multiply/pieces.cpp',
  'multiply/prepared.cpp',
  'multiply/product.cpp',
  'plan/fit.cpp',
  'plan/layout.cpp',
  'plan/partial.cpp',
  'plan/plan.cpp',
  'poly/kronecker.cpp',
  'poly/modular.cpp',
  'poly/packing.cpp',
  'poly/plan.cpp',
  'poly/residues.cpp',
  'runtime/executor.cpp',
  'runtime/gmp_call.cpp',
  'runtime/heap.cpp',
  'runtime/lease.cpp',
  'runtime/mapping.cpp',
  'runtime/settings.cpp',
  'runtime/stack.cpp',
  'runtime/tables.cpp',
  'runtime/team.cpp',
  'runtime/workspace.cpp',
)

backend_sources = files('backend/portable.cpp')
if host_machine.cpu_family() == 'x86_64'
  backend_sources += files('backend/avx2.cpp', 'backend/avx512f.cpp', 'backend/avx512ifma.cpp')
elif host_machine.cpu_family() == 'aarch64'
  backend_sources += files('backend/neon.cpp')
endif

api_sources = files(
  'api/c_interface.cpp',
  'api/c_options.cpp',
  'api/division.cpp',
  'api/files.cpp',
  'api/gcd.cpp',
  'api/integer.cpp',
  'api/many.cpp',
  'api/polynomial.cpp',
  'api/power.cpp',
  'api/prepared.cpp',
  'api/process.cpp',
  'api/radix.cpp',
  'api/ring.cpp',
  'api/root.cpp',
  'api/sequences.cpp',
  'api/status.cpp',
)

# The arithmetic in doubles is exact only as written.
engine_args = ['-fno-fast-math', '-ffp-contract=off']

# The variables of so much inlined code would be most of a debug build, in size and in time.
backend_args = get_option('debug') ? ['-g1'] : []

# The kernels are unrolled by hand, so -O3 would only take longer.
if get_option('optimization') == '3' or (meson.is_subproject() and get_option('optimization') == '0')
  backend_args += '-O2'
endif

backends = static_library(
  'nttmul-backends',
  backend_sources,
  cpp_args: engine_args + backend_args,
  include_directories: [public_include, private_include],
  dependencies: gmp_dep,
  override_options: ['unity=off'],  # each file compiles the kernels for its own instruction set
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
  build_by_default: false,
)

# Most of the time for a file goes to its headers, so by default each part is one translation unit.
library_kwargs = {
  'override_options': get_option('unity_build') ? ['unity=on', 'unity_size=1000'] : ['unity=off'],
  'include_directories': [public_include, private_include],
  'dependencies': [gmp_dep, threads_dep],
  'gnu_symbol_visibility': 'inlineshidden',
  'pic': true,
}

# With these, a linker's --gc-sections drops what a program does not call.
section_args = ['-ffunction-sections', '-fdata-sections']

nttmul_engine = static_library(
  'nttmul-engine',
  engine_sources,
  objects: backends.extract_all_objects(recursive: false),
  cpp_args: engine_args + section_args,
  kwargs: library_kwargs,
)

# A shared build exports the public names alone, and stays loaded, as its threads outlive a dlclose.
shared_link_args = cpp.get_supported_link_arguments(
  '-Wl,--version-script=' + meson.current_source_dir() / 'install/exports.map',
  '-Wl,-z,nodelete',
)

# For pkg-config: a program linked with a shared library then starts from any prefix.
run_path = get_option('prefix') == '/usr' ? [] : ['-Wl,-rpath,${libdir}']

subdir('expression')
subdir('staged')

nttmul_lib = library(
  'nttmul',
  api_sources,
  cpp_args: section_args,
  link_whole: [nttmul_engine, parser, staged],
  link_args: shared_link_args,
  link_depends: 'install/exports.map',
  version: meson.project_version(),
  install: true,
  kwargs: library_kwargs,
)

nttmul_dep = declare_dependency(
  link_with: nttmul_lib,
  include_directories: public_include,
  dependencies: [gmp_dep, threads_dep],
)

subdir('certified')
subdir('gmp')
subdir('mpi')
