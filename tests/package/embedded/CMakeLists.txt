# An outside project that builds teavis inside itself. scripts/ci/embed builds it.
cmake_minimum_required(VERSION 3.18)
project(user LANGUAGES C)
get_filename_component(checkout ../../.. ABSOLUTE)

if(FETCH)
  include(FetchContent)
  FetchContent_Declare(teavis GIT_REPOSITORY ${checkout} GIT_TAG ${FETCH})
  FetchContent_MakeAvailable(teavis)
else()
  add_subdirectory(${checkout} teavis)
endif()

get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
if(TARGET teavis_io OR CMAKE_BUILD_TYPE OR NOT languages STREQUAL "C")
  message(FATAL_ERROR "teavis brought more than its core, or changed its parent's settings")
endif()

add_executable(first_region ${checkout}/examples/first_region.c)
target_link_libraries(first_region PRIVATE teavis::teavis)
