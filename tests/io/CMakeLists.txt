# plain/ links the library that needs only a C compiler.
teavis_tests(io teavis_io)
teavis_tests(io/plain teavis_io_plain)
set_tests_properties(test_plain_readers PROPERTIES LABELS io)
if(TARGET teavis_gdal)
  target_compile_definitions(test_gdal PRIVATE HAS_GDAL)
endif()
