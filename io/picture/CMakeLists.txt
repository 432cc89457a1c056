find_package(PkgConfig REQUIRED)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET GLOBAL cairo)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(teavis_picture STATIC ${sources})
target_include_directories(teavis_picture PUBLIC .. PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(teavis_picture SYSTEM PRIVATE ${CAIRO_INCLUDE_DIRS})
target_link_libraries(teavis_picture PUBLIC teavis PRIVATE PkgConfig::CAIRO)
