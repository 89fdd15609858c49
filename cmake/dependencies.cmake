# The libraries of the core, as the target femgraph_numerics. They are found by file,
# since SuiteSparse 5 and METIS ship no CMake packages.
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(LAPACK REQUIRED)

add_library(femgraph_numerics INTERFACE)
target_link_libraries(femgraph_numerics INTERFACE OpenMP::OpenMP_C)

foreach(header cholmod metis lapacke cblas zlib expat)
  find_path(${header}_INCLUDE_DIR ${header}.h PATH_SUFFIXES suitesparse openblas REQUIRED)
  target_include_directories(femgraph_numerics SYSTEM INTERFACE ${${header}_INCLUDE_DIR})
endforeach()

foreach(library spqr umfpack cholmod amd colamd suitesparseconfig metis arpack lapacke z expat)
  find_library(${library}_LIBRARY ${library} REQUIRED)
  target_link_libraries(femgraph_numerics INTERFACE ${${library}_LIBRARY})
endforeach()
target_link_libraries(femgraph_numerics INTERFACE LAPACK::LAPACK m)
target_link_options(femgraph_numerics INTERFACE LINKER:--as-needed)
