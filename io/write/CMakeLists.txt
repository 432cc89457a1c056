# Dragonbox is a C++ header. One small file wraps it, and needs no C++ library at link time.
find_package(dragonbox REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.c *.cpp)
add_library(teavis_write STATIC ${sources})
set_target_properties(teavis_write PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
target_include_directories(teavis_write PUBLIC ..)
target_compile_definitions(teavis_write PRIVATE _XOPEN_SOURCE=700)
target_compile_options(teavis_write PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions -fno-rtti>)
target_link_libraries(teavis_write PUBLIC teavis PRIVATE dragonbox::dragonbox)
