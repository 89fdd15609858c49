# A libFuzzer program for each parser of ours. Each is a test: a seeded run from seeds/NAME.
set(FEMGRAPH_FUZZ_SECONDS 0 CACHE STRING "Fuzz for this long instead, from a random seed")
set(extent -seed=1 -runs=20000)
if(FEMGRAPH_FUZZ_SECONDS)
  set(extent -max_total_time=${FEMGRAPH_FUZZ_SECONDS})
endif()

set(root ${PROJECT_SOURCE_DIR})
file(GLOB parsers CONFIGURE_DEPENDS ${root}/core/base/*.c ${root}/core/mesh/*.c ${root}/core/formats/*.c)
add_library(fuzzed STATIC ${parsers} ${root}/core/structure/texts.c
            ${root}/core/sparse/sparse.c ${root}/core/graph/graph.c
            ${root}/plugin/journal.c ${root}/plugin/settings.c ${root}/plugin/program/arguments.c)
target_include_directories(fuzzed PUBLIC ${root}/core ${root}/core/include ${root}/plugin)
target_compile_definitions(fuzzed PUBLIC _GNU_SOURCE= FG_VERSION="")
target_compile_options(fuzzed PUBLIC -fsanitize=fuzzer-no-link -Wno-shadow)
target_link_libraries(fuzzed PUBLIC OpenMP::OpenMP_C ${z_LIBRARY} ${expat_LIBRARY} m)

add_custom_target(fuzzers)
function(add_fuzzer name source seeds)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE fuzzed -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/found/${name})
  add_test(NAME fuzz.${name} COMMAND fuzz_${name} ${extent} -max_len=4000 -timeout=20 found/${name}
                                     ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${seeds})
endfunction()

foreach(name clauses arguments)
  add_fuzzer(${name} fuzz_${name}.c ${name})
endforeach()

# Each folder of seeds/formats has the name of a format, or one of its extensions.
file(GLOB formats CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/seeds/formats
     seeds/formats/*)
foreach(name ${formats})
  add_fuzzer(${name} fuzz_format.c formats/${name})
  target_compile_definitions(fuzz_${name} PRIVATE EXTENSION="${name}")
  target_link_options(fuzz_${name} PRIVATE LINKER:--wrap=fg_check_memory)
endforeach()
