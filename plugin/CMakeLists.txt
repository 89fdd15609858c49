add_compile_options(-Wno-shadow) # a variable here often has the name of its type

# All that the program and the plugins share. It knows Gmsh only through the table in gmsh/host.h.
file(GLOB sources CONFIGURE_DEPENDS *.c commands/*.c window/*.c)
list(FILTER sources EXCLUDE REGEX "/loader\\.c$")
add_library(femgraph_jobs OBJECT ${sources})
target_compile_definitions(femgraph_jobs PUBLIC _GNU_SOURCE)
target_include_directories(femgraph_jobs PUBLIC .)
target_link_libraries(femgraph_jobs PUBLIC femgraph_core ${CMAKE_DL_LIBS} m)

# The menus' scripts are compiled in: window/NAME.geo becomes the initialiser NAME.inc.
file(GLOB scripts CONFIGURE_DEPENDS window/*.geo)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts})
foreach(script ${scripts})
  cmake_path(GET script STEM name)
  file(READ ${script} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "${bytes}0\n")
endforeach()
target_include_directories(femgraph_jobs PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB sources CONFIGURE_DEPENDS program/*.c)
add_executable(femgraph_program ${sources})
set_target_properties(femgraph_program PROPERTIES OUTPUT_NAME femgraph)
target_link_libraries(femgraph_program PRIVATE femgraph_jobs)

if(NOT FEMGRAPH_PLUGIN)
  return()
endif()

find_path(GMSH_PRIVATE_INCLUDE_DIR GModel.h PATH_SUFFIXES gmsh REQUIRED)
find_path(EIGEN_INCLUDE_DIR Eigen/Dense PATH_SUFFIXES eigen3 REQUIRED) # Gmsh's headers use it
find_library(GMSH_LIBRARY gmsh REQUIRED)
file(STRINGS ${GMSH_PRIVATE_INCLUDE_DIR}/GmshVersion.h gmsh_version REGEX "define GMSH_VERSION ")
string(REGEX MATCH "\".*\"" gmsh_version "${gmsh_version}")

file(GLOB sources CONFIGURE_DEPENDS gmsh/*.cpp)
add_library(femgraph_module MODULE ${sources})
target_include_directories(femgraph_module SYSTEM PRIVATE ${GMSH_PRIVATE_INCLUDE_DIR}
                                                          ${EIGEN_INCLUDE_DIR})
target_link_libraries(femgraph_module PRIVATE femgraph_jobs ${GMSH_LIBRARY})
# The script keeps our definition of PluginManager::addPlugin to ourselves.
target_link_options(femgraph_module PRIVATE LINKER:--no-undefined
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/gmsh/exports.map)
set(module BUILT_FOR_GMSH=${gmsh_version} MODULE_NAME="$<TARGET_FILE_NAME:femgraph_module>")

add_library(femgraph_gmsh SHARED loader.c)
target_compile_definitions(femgraph_gmsh PRIVATE _GNU_SOURCE ${module})
target_link_libraries(femgraph_gmsh PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(femgraph_gmsh femgraph_module)

target_compile_definitions(femgraph_program PRIVATE ${module} LIBRARY_FROM_PROGRAM="${lib_from_bin}")
add_dependencies(femgraph_program femgraph_module)
if(FEMGRAPH_SANITIZE) # it can follow exceptions only if their library is there from the start
  target_link_options(femgraph_program PRIVATE LINKER:--push-state,--no-as-needed,-lstdc++,--pop-state)
endif()
