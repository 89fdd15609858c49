# The module for `solve --engine petsc`: the only code that links MPI.
find_package(MPI REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc>=3.18)

add_library(femgraph_petsc MODULE ranks.c system.c)
target_compile_definitions(femgraph_petsc PRIVATE _GNU_SOURCE)
target_link_libraries(femgraph_petsc PRIVATE femgraph_core PkgConfig::PETSC MPI::MPI_C ${CMAKE_DL_LIBS})
target_link_options(femgraph_petsc PRIVATE LINKER:--no-undefined,--exclude-libs,ALL)
add_dependencies(femgraph_program femgraph_petsc)
install(TARGETS femgraph_petsc LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
