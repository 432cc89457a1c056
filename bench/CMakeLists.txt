# One program for each C file here, as build/bench/NAME. The target is bench_NAME, or `bench` for all.
add_custom_target(bench)

function(teavis_bench name)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${ARGN})
  set_target_properties(bench_${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
  target_include_directories(bench_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(bench_${name} PRIVATE teavis $<TARGET_NAME_IF_EXISTS:teavis_io>)
endfunction()

file(GLOB programs CONFIGURE_DEPENDS *.c)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  teavis_bench(${name} ${program})
  add_dependencies(bench bench_${name})
endforeach()
