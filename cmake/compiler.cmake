# Compiler settings for every target of this project, and none of a project that embeds it.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

# Exactness needs each operation rounded once, to double: no contraction, no fast mathematics and
# no x87. These flags follow the caller's on the command line, so they win.
if(MSVC)
  add_compile_options(/W3 /fp:precise /utf-8 $<$<BOOL:${TEAVIS_STRICT}>:/WX>)
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS)
  if(CMAKE_C_COMPILER_ID MATCHES "Clang")
    add_compile_options(/clang:-ffp-contract=off)
  elseif(MSVC_VERSION LESS 1930) # before Visual Studio 2022, /fp:precise may contract
    add_compile_options(/fp:strict)
  endif()
else()
  add_compile_options(-Wall -Wextra -Wshadow -Wpedantic $<$<BOOL:${TEAVIS_STRICT}>:-Werror>)
  add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno)
  if(MINGW)
    add_compile_definitions(__USE_MINGW_ANSI_STDIO=1) # for %zu
  endif()
  if(CMAKE_SIZEOF_VOID_P EQUAL 4 AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(i.86|x86|AMD64)")
    add_compile_options(-msse2 -mfpmath=sse)
  endif()
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    # A public function may then be inlined and called directly inside its own library.
    add_compile_options(-fno-semantic-interposition)
    string(APPEND CMAKE_SHARED_LINKER_FLAGS " -Wl,-Bsymbolic-functions")
  endif()
endif()

if(TEAVIS_SANITIZE)
  add_compile_options(-fsanitize=${TEAVIS_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${TEAVIS_SANITIZE})
endif()
