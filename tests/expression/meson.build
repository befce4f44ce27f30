test_suites += {'ring': {'sources': files('ring_test.cpp'), 'dependencies': [nttmul_dep]}}
