file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)

# The unit tests link this archive, to reach functions that the shared library hides.
add_library(femgraph_core STATIC ${sources})
target_include_directories(femgraph_core PUBLIC include .)
target_compile_definitions(femgraph_core PRIVATE FG_VERSION="${PROJECT_VERSION}")
target_link_libraries(femgraph_core PUBLIC femgraph_numerics)

add_library(femgraph SHARED $<TARGET_OBJECTS:femgraph_core>)
target_link_libraries(femgraph PRIVATE femgraph_numerics)
target_include_directories(femgraph INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(femgraph PROPERTIES VERSION ${PROJECT_VERSION}
                                          SOVERSION ${PROJECT_VERSION_MAJOR})
