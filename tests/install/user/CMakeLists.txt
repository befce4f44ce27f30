cmake_minimum_required(VERSION 3.16)
project(user LANGUAGES ${LANGUAGE})

find_package(nttmul 1.0 REQUIRED)
add_executable(product ${SOURCE})
target_link_libraries(product PRIVATE nttmul::nttmul)
