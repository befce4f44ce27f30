api_sources += files('evaluate.cpp', 'limits.cpp', 'parse.cpp', 'ring.cpp')
