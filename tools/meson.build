command_option = get_option('command').disable_auto_if(meson.is_subproject())
cli11_dep = dependency('CLI11', include_type: 'system', required: command_option)
gmpxx_dep = dependency('gmpxx', required: command_option.enabled())
command_enabled = cli11_dep.found() and gmpxx_dep.found()

if command_enabled
  subdir('nttmul')
endif

if gmpxx_dep.found() and not meson.is_subproject()
  subdir('examples')
endif
