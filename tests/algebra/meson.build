test_suites += {
  'algebra': {
    'sources': files('lemmas_test.cpp', 'montgomery_test.cpp'),
    'dependencies': [nttmul_dep],
    'suite': 'native',
  },
}
