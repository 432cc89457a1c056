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

# The comparison with CGAL is slow to compile, so `bench` leaves it out: ask for bench_cgal.
find_path(TEAVIS_CGAL_HEADERS CGAL/Triangular_expansion_visibility_2.h)
find_library(TEAVIS_GMP gmp)
find_library(TEAVIS_MPFR mpfr)
if(TEAVIS_CGAL_HEADERS AND TEAVIS_GMP AND TEAVIS_MPFR AND UNIX)
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    teavis_bench(cgal cgal/check.cpp cgal/main.cpp cgal/reference.cpp)
    set_target_properties(bench_cgal PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
    target_compile_options(bench_cgal PRIVATE -frounding-math)
    target_include_directories(bench_cgal SYSTEM PRIVATE ${TEAVIS_CGAL_HEADERS})
    target_link_libraries(bench_cgal PRIVATE ${TEAVIS_MPFR} ${TEAVIS_GMP})
  endif()
endif()
