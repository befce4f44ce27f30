test_suites += {'poly': {'sources': files('integer_test.cpp'), 'dependencies': [nttmul_dep]}}
