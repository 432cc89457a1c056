# One library for ctypes to load: the core, the readers that need no library, and native/.
file(GLOB sources CONFIGURE_DEPENDS native/*.c)
add_library(teavis_python MODULE ${sources} $<TARGET_OBJECTS:teavis>
                                 $<TARGET_OBJECTS:teavis_io_plain>)
target_link_libraries(teavis_python PRIVATE teavis)
set_target_properties(teavis_python PROPERTIES PREFIX "" OUTPUT_NAME teavis SUFFIX .module)
if(WIN32)
  foreach(target teavis teavis_io_plain teavis_python)
    target_compile_definitions(${target} PRIVATE TV_BUILD_SHARED)
  endforeach()
endif()

if(SKBUILD)
  install(TARGETS teavis_python LIBRARY DESTINATION teavis)
else()
  # The package as it would be installed, for PYTHONPATH=build/python.
  set_target_properties(teavis_python PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/teavis)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/teavis)
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} teavis/*.py)
  foreach(module ${modules})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module}
         SYMBOLIC COPY_ON_ERROR)
  endforeach()
endif()
