find_path(GMSH_PRIVATE_INCLUDE_DIR GModel.h PATH_SUFFIXES gmsh REQUIRED)
find_library(GMSH_LIBRARY gmsh REQUIRED)
file(STRINGS ${GMSH_PRIVATE_INCLUDE_DIR}/GmshVersion.h gmsh_version REGEX "define GMSH_VERSION ")
string(REGEX MATCH "\".*\"" gmsh_version "${gmsh_version}")

add_compile_options(-Wno-shadow) # a variable here often has the name of its type

# All that the program and the plugins share.
file(GLOB sources CONFIGURE_DEPENDS *.c commands/*.c files/*.c gmsh/*.cpp)
list(FILTER sources EXCLUDE REGEX "/loader\\.c$")
add_library(femgraph_host OBJECT ${sources} )
target_compile_definitions(femgraph_host PUBLIC _GNU_SOURCE)
target_include_directories(femgraph_host PUBLIC .)
find_path(EIGEN_INCLUDE_DIR Eigen/Dense PATH_SUFFIXES eigen3 REQUIRED) # Gmsh's headers use it
target_include_directories(femgraph_host SYSTEM PRIVATE ${GMSH_PRIVATE_INCLUDE_DIR}
                                                        ${EIGEN_INCLUDE_DIR})
target_link_libraries(femgraph_host PUBLIC femgraph_core ${GMSH_LIBRARY} ${CMAKE_DL_LIBS} m)
# Keeps our definition of PluginManager::addPlugin to ourselves.
set(exports LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/gmsh/exports.map)

add_library(femgraph_module MODULE)
target_link_libraries(femgraph_module PRIVATE femgraph_host)
target_link_options(femgraph_module PRIVATE ${exports} LINKER:--no-undefined)

add_library(femgraph_gmsh SHARED loader.c)
target_compile_definitions(femgraph_gmsh PRIVATE _GNU_SOURCE BUILT_FOR_GMSH=${gmsh_version}
                           MODULE_NAME="$<TARGET_FILE_NAME:femgraph_module>")
target_link_libraries(femgraph_gmsh PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(femgraph_gmsh femgraph_module)

file(GLOB sources CONFIGURE_DEPENDS program/*.c)
add_executable(femgraph_program ${sources})
set_target_properties(femgraph_program PROPERTIES OUTPUT_NAME femgraph)
target_link_libraries(femgraph_program PRIVATE femgraph_host)
target_link_options(femgraph_program PRIVATE ${exports})
