project('user', 'c', 'cpp', default_options: ['cpp_std=c++20'])

nttmul_dep = dependency('nttmul')
executable('product-c', 'product.c', dependencies: nttmul_dep)
executable('product-cpp', 'product.cpp', dependencies: nttmul_dep)
