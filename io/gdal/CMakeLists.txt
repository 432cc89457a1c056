# The readers look for the module beside the running code first, so a prefix can be moved.
include(GNUInstallDirs)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(teavis_io PRIVATE
  TV_BIN_TO_LIB="${bin_to_lib}" TV_LIB_FOLDER="${CMAKE_INSTALL_FULL_LIBDIR}")

if(NOT TEAVIS_GDAL)
  return()
endif()
pkg_check_modules(GDAL IMPORTED_TARGET gdal>=3)
if(NOT GDAL_FOUND)
  if(TEAVIS_STRICT)
    message(FATAL_ERROR "The GDAL module needs GDAL; or set TEAVIS_GDAL=OFF")
  endif()
  message(STATUS "Leaving out Shapefile, GeoPackage and DXF, which need GDAL")
  return()
endif()

find_package(Threads REQUIRED)
add_library(teavis_gdal MODULE module.c)
set_target_properties(teavis_gdal PROPERTIES
  PREFIX "" SUFFIX .so LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(teavis_gdal PRIVATE
  .. ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(teavis_gdal PRIVATE PkgConfig::GDAL Threads::Threads)
add_dependencies(teavis_io teavis_gdal)
if(TEAVIS_INSTALL)
  install(TARGETS teavis_gdal DESTINATION ${CMAKE_INSTALL_LIBDIR}/teavis)
endif()
