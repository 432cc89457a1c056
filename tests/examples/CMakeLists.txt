function(teavis_example_prints name output)
  add_test(NAME example_${name} COMMAND example_${name})
  set_tests_properties(example_${name} PROPERTIES LABELS examples PASS_REGULAR_EXPRESSION ${output}
                       FAIL_REGULAR_EXPRESSION "Sanitizer|runtime error")
endfunction()

if(TEAVIS_EXAMPLES)
  teavis_example_prints(first_region "^area 28\n$") # the room's 40, less a hidden triangle of 12
  teavis_example_prints(batch "sees the most: 1[0-9][0-9][0-9]\\.") # under a disc's 1963.5
  teavis_example_prints(guards "\n[0-9]+ guards see 100\\.0000% of the hall")
endif()
