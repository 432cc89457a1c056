find_package(PkgConfig REQUIRED)
pkg_check_modules(TIFF REQUIRED IMPORTED_TARGET GLOBAL libtiff-4)

add_library(teavis_raster STATIC georeference.c raster.c)
target_include_directories(teavis_raster PUBLIC .. PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(teavis_raster PRIVATE _POSIX_C_SOURCE=200809L _FILE_OFFSET_BITS=64)
target_link_libraries(teavis_raster PUBLIC teavis PRIVATE PkgConfig::TIFF)
