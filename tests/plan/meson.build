test_suites += {'plan': {'sources': files('plan_test.cpp'), 'dependencies': [test_engine_dep], 'suite': 'native'}}
