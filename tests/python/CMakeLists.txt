if(TEAVIS_PYTHON_LIBRARY AND TEAVIS_PYTHON)
  add_test(NAME python COMMAND ${TEAVIS_PYTHON} -m pytest -q -p no:cacheprovider
                               ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(python PROPERTIES LABELS python TIMEOUT 600 ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;TEAVIS=${PROJECT_BINARY_DIR}/teavis;CC=${CMAKE_C_COMPILER}")
endif()
