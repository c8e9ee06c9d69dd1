# Builds under Clang's sanitizers. That for addresses serves both the engine's tests and the fuzzers.

if(GLASSHOUSE_SANITIZER STREQUAL "address")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
else()
  add_compile_options(-fsanitize=${GLASSHOUSE_SANITIZER})
  add_link_options(-fsanitize=${GLASSHOUSE_SANITIZER})
endif()
# The warnings are chosen for GCC, and the other builds enforce them.
set(GLASSHOUSE_WARNINGS -w)

# Makes the engine report its coverage, but for the processors: they parse nothing, and would run far slower.
function(guide_fuzzers)
  get_directory_property(libraries DIRECTORY engine BUILDSYSTEM_TARGETS)
  list(FILTER libraries INCLUDE REGEX "^glasshouse_")
  foreach(library IN LISTS libraries)
    # All of them have the option, because they share a precompiled header.
    set_property(TARGET ${library} APPEND PROPERTY COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
  endforeach()
  file(CONFIGURE OUTPUT uncovered.txt CONTENT "src:*\n")
  foreach(library glasshouse_s360 glasshouse_ibm1130)
    target_compile_options(${library} PRIVATE -fsanitize-coverage-ignorelist=uncovered.txt)
  endforeach()
endfunction()
