# read/ needs only a C compiler. read/full/ adds the formats that other libraries parse.
file(GLOB plain_sources CONFIGURE_DEPENDS read/*.c)
add_library(teavis_io_plain STATIC EXCLUDE_FROM_ALL ${plain_sources})
target_include_directories(teavis_io_plain PRIVATE . ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(teavis_io_plain PUBLIC teavis)
if(NOT TEAVIS_TOOLS)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET GLOBAL geos>=3.10)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET GLOBAL yaml-0.1)
pkg_check_modules(PNG REQUIRED IMPORTED_TARGET GLOBAL libpng)

file(GLOB full_sources CONFIGURE_DEPENDS read/full/*.c)
add_library(teavis_io STATIC ${plain_sources} ${full_sources})
target_compile_definitions(teavis_io PRIVATE TV_IO_FULL)
target_include_directories(teavis_io PRIVATE . ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(teavis_io PUBLIC teavis PRIVATE
  PkgConfig::GEOS PkgConfig::JANSSON PkgConfig::YAML PkgConfig::PNG ${CMAKE_DL_LIBS})

foreach(part gdal picture raster)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()
