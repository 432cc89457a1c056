# Makes NAME_shared from the objects of the static library NAME, under the same file name.
function(teavis_shared_twin name)
  set(twin ${name}_shared)
  if(WIN32) # A DLL's objects differ, and its import library must not take the static one's name.
    get_target_property(sources ${name} SOURCES)
    add_library(${twin} SHARED ${sources})
    target_compile_definitions(${twin} PRIVATE TV_BUILD_SHARED)
    target_include_directories(${twin} PRIVATE $<TARGET_PROPERTY:${name},INCLUDE_DIRECTORIES>)
    if(MSVC)
      set_target_properties(${name} PROPERTIES OUTPUT_NAME ${name}_static)
    endif()
  else()
    add_library(${twin} SHARED $<TARGET_OBJECTS:${name}>)
    add_dependencies(${twin} ${name})
  endif()
  target_include_directories(${twin} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  set_target_properties(${twin} PROPERTIES
    OUTPUT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
    LINKER_LANGUAGE C)
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND NOT TEAVIS_SANITIZE)
    target_link_options(${twin} PRIVATE LINKER:--no-undefined)
  endif()
endfunction()
