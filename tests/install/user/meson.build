project('user', 'c', 'cpp')

nttmul_dep = dependency('nttmul')
executable('product-c', 'product.c', dependencies: nttmul_dep)
executable('product-cpp', 'product.cpp', dependencies: nttmul_dep, override_options: 'cpp_std=c++20')
executable('cxx17', 'cxx17.cpp', dependencies: nttmul_dep)  # the default of gcc 12
