# The README's link line names the plain native compiler.
if not meson.is_cross_build() and get_option('b_sanitize') == 'none'
  readme_env = environment()
  readme_env.prepend('PKG_CONFIG_PATH', meson.global_build_root() / 'meson-uninstalled')
  readme_env.prepend('LD_LIBRARY_PATH', fs.parent(nttmul_lib.full_path()))
  test(
    'readme',
    find_program('check'),
    args: files('../../README.md'),
    env: readme_env,
    depends: nttmul_lib,
    suite: 'native',
    timeout: test_timeout,
  )

  # The example of the manual, on a shared library whichever kind is built.
  python = find_program('python3', required: false)
  if python.found()
    shared = nttmul_lib
    if get_option('default_library') == 'static'
      shared = shared_module('nttmul', link_whole: nttmul_lib, dependencies: nttmul_dep)
    endif
    test(
      'python',
      python,
      args: files('python.py', '../../docs/python.md'),
      env: {'LD_LIBRARY_PATH': fs.parent(shared.full_path())},
      depends: shared,
      suite: 'native',
      timeout: test_timeout,
    )
  endif
endif
