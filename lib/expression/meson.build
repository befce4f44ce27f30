api_sources += files('parse.cpp', 'ring.cpp', 'ring_evaluate.cpp', 'ring_limits.cpp')
