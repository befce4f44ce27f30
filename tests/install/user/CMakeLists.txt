# A user's project in LANGUAGE. WAY is how it gets nttmul, whose source is then in SOURCE.
cmake_minimum_required(VERSION 3.16)
project(user LANGUAGES ${LANGUAGE})

if(WAY STREQUAL "fetch")
  include(FetchContent)
  FetchContent_Declare(nttmul GIT_REPOSITORY "${SOURCE}" GIT_TAG HEAD)
  FetchContent_MakeAvailable(nttmul)
elseif(WAY STREQUAL "subdirectory")
  add_subdirectory("${SOURCE}" nttmul)
else()
  find_package(nttmul 1.0 REQUIRED)
endif()

function(program name source library)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${library})
endfunction()

program(gmp-only gmp_only.c nttmul::gmp)
program(product-c product.c nttmul::nttmul)

if("CXX" IN_LIST LANGUAGE)
  program(product-cpp product.cpp nttmul::nttmul) # sets no standard, and uses spans
  program(by-property cxx17.cpp nttmul::nttmul)
  set_property(TARGET by-property PROPERTY CXX_STANDARD 17)
  program(by-feature cxx17.cpp nttmul::nttmul)
  target_compile_features(by-feature PRIVATE cxx_std_17)
  program(certified certified.cpp nttmul::certified)
  if(NOT WAY)
    find_package(nttmul REQUIRED COMPONENTS mpi)
  endif()
  program(ranks ranks.cpp nttmul::mpi)
endif()
