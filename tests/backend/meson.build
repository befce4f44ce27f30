# The emulated vectors are wider than the registers, which changes no calling convention that
# another file sees.
test_suites += {
  'emulated-ifma': {
    'sources': files('ifma_test.cpp'),
    'dependencies': [test_engine_dep],
    'cpp_args': ['-Wno-psabi'],
    'suite': 'native',
  },
  'small-products': {
    'sources': files('small_product_test.cpp'),
    'dependencies': [test_engine_dep],
    'cpp_args': ['-Wno-psabi'],
    'suite': 'native',
  },
}
