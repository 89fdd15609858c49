# Each unit/FOLDER/test_NAME.c is the test unit.FOLDER.NAME; each cli/test_NAME.py is cli.NAME.
find_library(cmocka_LIBRARY cmocka REQUIRED)
find_program(FEMGRAPH_PYTHON python3 HINTS /usr/bin REQUIRED
             DOC "A Python with pytest, SciPy, meshio and Gmsh's module")

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC femgraph_core ${cmocka_LIBRARY})
target_link_options(test_support PUBLIC LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc
                                        LINKER:--undefined=__wrap_malloc)

# Tests run side by side, so idle threads must not spin.
set(environment OPENBLAS_NUM_THREADS=1 OMP_WAIT_POLICY=passive)

file(GLOB_RECURSE units CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} unit/test_*.c)
foreach(source ${units})
  string(REGEX REPLACE "unit/(.*)/test_(.*)\\.c" "unit/\\1/\\2" name ${source})
  string(REPLACE / . name ${name})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 300)
endforeach()

if(FEMGRAPH_PLUGIN)
  list(APPEND environment FEMGRAPH_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1)
  if(FEMGRAPH_SANITIZE)
    execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so
                    OUTPUT_VARIABLE asan OUTPUT_STRIP_TRAILING_WHITESPACE)
    list(APPEND environment FEMGRAPH_ASAN=${asan})
  endif()
  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cli/test_*.py)
  foreach(script ${scripts})
    string(REGEX REPLACE "cli/test_(.*)\\.py" "cli.\\1" name ${script})
    add_test(NAME ${name} COMMAND ${FEMGRAPH_PYTHON} -m pytest -q -p no:cacheprovider ${script}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
  endforeach()
endif()

file(GLOB benchmarks CONFIGURE_DEPENDS benchmark/*.cmake)
foreach(benchmark ${benchmarks})
  include(${benchmark})
endforeach()
