# What `cmake --install` gives, and the Debian package.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/femgraph)
install(TARGETS femgraph EXPORT femgraph)
install(FILES core/include/femgraph.h TYPE INCLUDE)
install(EXPORT femgraph NAMESPACE femgraph:: FILE femgraph-config.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(femgraph-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/femgraph-config-version.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH prefix_from_pc /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
configure_file(cmake/femgraph.pc.in femgraph.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/femgraph.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES gmsh_scripts/femgraph.py DESTINATION lib/python3/dist-packages)
install(DIRECTORY gmsh_scripts/ samples DESTINATION ${CMAKE_INSTALL_DATADIR}/femgraph
        PATTERN femgraph.py EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# Installs what `femgraph describe WHAT` prints.
function(install_description what folder name)
  add_custom_command(OUTPUT described.${what} DEPENDS femgraph_program
    COMMAND ${CMAKE_COMMAND} -E env ASAN_OPTIONS=detect_leaks=0
            $<TARGET_FILE:femgraph_program> describe ${what} > described.${what})
  add_custom_target(describe_${what} ALL DEPENDS described.${what})
  install(FILES ${PROJECT_BINARY_DIR}/described.${what} DESTINATION ${folder} RENAME ${name})
endfunction()
install_description(man ${CMAKE_INSTALL_MANDIR}/man1 femgraph.1)
install_description(bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions femgraph)
install_description(zsh ${CMAKE_INSTALL_DATADIR}/zsh/site-functions _femgraph)
install(TARGETS femgraph_program)
if(FEMGRAPH_PLUGIN)
  install(TARGETS femgraph_gmsh femgraph_module LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The femgraph developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gmsh, python3-gmsh, python3-scipy")
include(CPack)
