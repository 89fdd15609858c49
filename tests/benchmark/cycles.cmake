# igraph's minimum cycle basis: the peer in the benchmark, and the judge in one unit test.
find_path(igraph_INCLUDE igraph.h PATH_SUFFIXES igraph REQUIRED)
find_path(igraph_VERSION_INCLUDE igraph_version.h PATH_SUFFIXES igraph REQUIRED)
find_library(igraph_LIBRARY igraph REQUIRED)
add_executable(bench_igraph EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/igraph_cycles.c)
foreach(target bench_igraph unit.graph.cycles.bases)
  target_include_directories(${target} SYSTEM PRIVATE ${igraph_INCLUDE} ${igraph_VERSION_INCLUDE})
  target_link_libraries(${target} PRIVATE ${igraph_LIBRARY})
endforeach()
