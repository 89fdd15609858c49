cmake_minimum_required(VERSION 3.22)
project(femgraph VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "Graph methods for finite element meshes, as a Gmsh plugin")

option(FEMGRAPH_PLUGIN "Build the Gmsh plugins, through which the program also meshes scripts" ON)
option(FEMGRAPH_PETSC "Build the module for solve --engine petsc; needs PETSc and MPI" OFF)
option(FEMGRAPH_TESTS "Build the tests; needs cmocka" OFF)
option(FEMGRAPH_WERROR "Treat compiler warnings as errors" OFF)
option(FEMGRAPH_FUZZ "Build the fuzzers; needs Clang" OFF)
option(FEMGRAPH_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(FEMGRAPH_PLUGIN OR FEMGRAPH_TESTS)
  enable_language(CXX)
endif()

include(GNUInstallDirs)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Installed files find each other by relative paths, so that the prefix may be chosen late, or moved.
file(RELATIVE_PATH lib_from_bin /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_LIBDIR})
set(CMAKE_BUILD_RPATH $ORIGIN/../lib) # where dlopen finds the PETSc module
set(CMAKE_INSTALL_RPATH $ORIGIN $ORIGIN/${lib_from_bin})

add_compile_definitions(_XOPEN_SOURCE=700)
# Fused multiply-adds would make orderings differ from one processor to the next.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off
                    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes;-Wvla>")
if(FEMGRAPH_WERROR)
  add_compile_options(-Werror)
endif()
if(FEMGRAPH_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1 -O1)
  add_link_options(-fsanitize=address,undefined)
endif()

include(cmake/dependencies.cmake)
add_subdirectory(core)
add_subdirectory(plugin)
if(FEMGRAPH_PETSC)
  add_subdirectory(plugin/petsc)
endif()
include(cmake/install.cmake)

enable_testing()
if(FEMGRAPH_TESTS)
  add_subdirectory(tests)
endif()
if(FEMGRAPH_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
