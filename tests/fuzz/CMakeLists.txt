# cmake -B build-fuzz -DCMAKE_C_COMPILER=clang -DTEAVIS_FUZZ=ON -DTEAVIS_SANITIZE=address,undefined
# cmake --build build-fuzz --target fuzzers
option(TEAVIS_FUZZ "Build a libFuzzer program for each tests/fuzz/fuzz_*.c; needs Clang" OFF)
file(GLOB targets CONFIGURE_DEPENDS fuzz_*.c)
if(NOT TEAVIS_FUZZ)
  # Still compiled, so that they stay in step with the library and linters can see them.
  if(targets)
    add_library(fuzz_objects OBJECT ${targets})
    target_link_libraries(fuzz_objects PRIVATE test_support teavis_io)
    target_include_directories(fuzz_objects PRIVATE ${PROJECT_SOURCE_DIR}/io)
  endif()
  return()
endif()

foreach(library teavis teavis_io teavis_io_plain)
  target_compile_options(${library} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()
add_custom_target(fuzzers)
foreach(file ${targets})
  get_filename_component(name ${file} NAME_WE)
  add_executable(${name} ${file})
  target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
  # Only the libraries call malloc, and they come after the archive that wraps it.
  target_link_options(${name} PRIVATE -fsanitize=fuzzer LINKER:-u,__wrap_malloc)
  target_link_libraries(${name} PRIVATE test_support teavis_io)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/io)
  add_dependencies(fuzzers ${name})
endforeach()
