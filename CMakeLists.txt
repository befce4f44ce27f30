# For CMake's FetchContent and add_subdirectory. Meson does the build, and writes the file that
# defines the targets. Each library is built only if something links it. See docs/install.md.
cmake_minimum_required(VERSION 3.16...3.25)

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(nttmul LANGUAGES C CXX)
  set(options)
else()
  set(options -Dcommand=disabled)
endif()

set(NTTMUL_MESON_OPTIONS "" CACHE STRING "More arguments for nttmul's meson setup, as a list")
foreach(tool meson ninja flock)
  find_program(NTTMUL_TOOL_${tool} ${tool} NO_CMAKE_FIND_ROOT_PATH)
  mark_as_advanced(NTTMUL_TOOL_${tool})
  if(NOT NTTMUL_TOOL_${tool})
    message(FATAL_ERROR "nttmul is built by Meson, and needs the program ${tool}: please install it")
  endif()
endforeach()

list(APPEND options -Dtests=disabled -Dbenchmarks=disabled)
if(BUILD_SHARED_LIBS)
  list(APPEND options -Ddefault_library=shared)
endif()

# The parent's compiler, flags and search path, but not its language standard or its warnings.
set(environment)
if(CMAKE_CXX_COMPILER_LOADED AND NOT CMAKE_CROSSCOMPILING)
  string(REGEX REPLACE " (-std=[^ ]+|-W[^ ,][^ ,]+|-pedantic[^ ]*)" "" flags " ${CMAKE_CXX_FLAGS}")
  set(environment "CXX=${CMAKE_CXX_COMPILER} ${CMAKE_CXX_COMPILER_ARG1}" "CXXFLAGS=${flags}")
elseif(CMAKE_CROSSCOMPILING AND NOT NTTMUL_MESON_OPTIONS MATCHES "--cross-file")
  message(FATAL_ERROR "To cross-compile nttmul, put --cross-file=FILE in NTTMUL_MESON_OPTIONS")
endif()
set(search_path "$ENV{PKG_CONFIG_PATH}")
foreach(prefix IN LISTS CMAKE_PREFIX_PATH)
  string(APPEND search_path ":${prefix}/lib/pkgconfig:${prefix}/lib64/pkgconfig")
endforeach()

# Meson fixes the compiler at its first setup, so other settings get a fresh directory.
set(build "${CMAKE_CURRENT_BINARY_DIR}/meson")
set(setup ${environment} "PKG_CONFIG_PATH=${search_path}" "${NTTMUL_TOOL_meson}" setup
  ${options} ${NTTMUL_MESON_OPTIONS} "${build}" "${CMAKE_CURRENT_SOURCE_DIR}")
if(NOT setup STREQUAL NTTMUL_LAST_SETUP OR NOT EXISTS "${build}/build.ninja")
  file(REMOVE_RECURSE "${build}")
  execute_process(COMMAND "${CMAKE_COMMAND}" -E env ${setup}
    RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(failed)
    message(FATAL_ERROR "nttmul's meson setup failed:\n${log}")
  endif()
  set(NTTMUL_LAST_SETUP "${setup}" CACHE INTERNAL "")
endif()

# A newer nttmul may name other files.
execute_process(COMMAND "${NTTMUL_TOOL_ninja}" -C "${build}" build.ninja OUTPUT_QUIET)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS meson.build)

set(_nttmul_scope GLOBAL)
include("${build}/lib/install/nttmul-uninstalled.cmake")
if(NOT TARGET nttmul::nttmul)
  message(FATAL_ERROR "${nttmul_NOT_FOUND_MESSAGE}")
endif()

if(TARGET nttmul::mpi AND CMAKE_CXX_COMPILER_LOADED)
  find_package(MPI QUIET COMPONENTS CXX)
endif()

# The lock keeps a parallel build from running ninja twice in one directory.
set(ninja "${NTTMUL_TOOL_flock}" "${build}" "${NTTMUL_TOOL_ninja}" -C "${build}")
foreach(name nttmul gmp certified mpi)
  if(TARGET nttmul::${name})
    get_target_property(file nttmul::${name} IMPORTED_LOCATION)
    file(RELATIVE_PATH goal "${build}" "${file}")
    add_custom_target(nttmul-build-${name} ${ninja} "${goal}"
      BYPRODUCTS "${file}" USES_TERMINAL VERBATIM)
    add_dependencies(nttmul::${name} nttmul-build-${name})
  endif()
endforeach()

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  add_custom_target(nttmul-build ALL ${ninja} USES_TERMINAL VERBATIM)
  install(CODE "message(FATAL_ERROR \"nttmul is installed by Meson: see docs/install.md\")")
endif()
