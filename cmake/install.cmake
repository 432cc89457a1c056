# The libraries, their headers, and the files by which CMake and pkg-config find them.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/teavis)

# The .pc files find the prefix from where they lie, so an installation can be moved.
file(RELATIVE_PATH pc_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_prefix ${pc_prefix})
file(RELATIVE_PATH pc_libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})

# NAME is exported as teavis::ALIAS_static, and its shared twin as teavis::ALIAS.
function(teavis_install name alias)
  set_target_properties(${name} PROPERTIES EXPORT_NAME ${alias}_static)
  set(targets ${name})
  if(TEAVIS_SHARED)
    set_target_properties(${name}_shared PROPERTIES EXPORT_NAME ${alias})
    list(APPEND targets ${name}_shared)
  endif()
  install(TARGETS ${targets} EXPORT ${name} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT ${name} NAMESPACE teavis:: FILE ${name}-targets.cmake DESTINATION ${package_dir})
  install(FILES include/${name}.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

teavis_install(teavis teavis)
if(TEAVIS_TOOLS)
  set(io_modules "geos jansson yaml-0.1 libpng")
  # Flags, not Requires.private: Debian's geos.pc names a static library that it does not ship.
  list(TRANSFORM CMAKE_DL_LIBS PREPEND -l OUTPUT_VARIABLE io_flags)
  list(PREPEND io_flags ${GEOS_LDFLAGS} ${JANSSON_LDFLAGS} ${YAML_LDFLAGS} ${PNG_LDFLAGS})
  list(JOIN io_flags " " io_flags)
  # Once installed, the readers' libraries go by one name, which no user's own search can take.
  get_target_property(links teavis_io INTERFACE_LINK_LIBRARIES)
  list(TRANSFORM links REPLACE "^.<LINK_ONLY:(PkgConfig::.*)>$" "$<BUILD_INTERFACE:$<LINK_ONLY:\\1>>")
  set_target_properties(teavis_io PROPERTIES INTERFACE_LINK_LIBRARIES
    "${links};$<INSTALL_INTERFACE:$<LINK_ONLY:PkgConfig::TEAVIS_IO_LIBRARIES>>")
  teavis_install(teavis_io io)
endif()

configure_file(cmake/teavis-config.cmake.in teavis-config.cmake @ONLY)
write_basic_package_version_file(teavis-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/teavis-config.cmake
              ${PROJECT_BINARY_DIR}/teavis-config-version.cmake DESTINATION ${package_dir})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

# All that is installed, without the tests and examples.
add_custom_target(teavis_product)
foreach(target teavis teavis_shared teavis_io teavis_io_shared teavis_cli teavis_gdal)
  if(TARGET ${target})
    add_dependencies(teavis_product ${target})
  endif()
endforeach()
