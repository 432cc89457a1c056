pkg_check_modules(TEST_GEOS REQUIRED IMPORTED_TARGET geos)
add_library(test_shapes STATIC shapes.c)
target_link_libraries(test_shapes PUBLIC test_support PkgConfig::TEST_GEOS)
teavis_tests(geos test_shapes)
