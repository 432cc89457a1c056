include(GNUInstallDirs)
enable_language(CXX)
add_subdirectory(${PROJECT_SOURCE_DIR}/io/write ${PROJECT_BINARY_DIR}/io/write)

file(GLOB sources CONFIGURE_DEPENDS *.c verbs/*.c)
add_executable(teavis_cli ${sources})
set_target_properties(teavis_cli PROPERTIES OUTPUT_NAME teavis LINKER_LANGUAGE C)
target_include_directories(teavis_cli PRIVATE .)
target_compile_definitions(teavis_cli PRIVATE _GNU_SOURCE)
target_link_libraries(teavis_cli PRIVATE teavis_write teavis_io teavis_picture teavis_raster)

install(TARGETS teavis_cli RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR})
install(FILES teavis.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
