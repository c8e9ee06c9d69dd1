find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Tests spend their time in the product, and compile three times as fast unoptimised.
add_compile_options(-O0)
add_custom_target(tests)

glasshouse_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/support)
add_library(test_support STATIC ${sources})
target_link_libraries(test_support PUBLIC glasshouse_core GTest::gmock GTest::gtest rapidcheck)
target_precompile_headers(test_support PRIVATE ${GLASSHOUSE_STANDARD_HEADERS} <gmock/gmock.h> <gtest/gtest.h>)
set_source_files_properties(support/scratch_folder.cpp PROPERTIES
    COMPILE_DEFINITIONS GLASSHOUSE_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")

# The program NAME_tests, from the folder NAME.
function(test_program name)
  glasshouse_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  if(NOT sources)
    return()
  endif()
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE test_support ${ARGN})
  add_dependencies(tests ${name}_tests)
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

foreach(layer core media line s360 ibm1130 station dataset language os conversation crje site)
  test_program(${layer} glasshouse_${layer} GTest::gtest_main)
  if(TARGET ${layer}_tests)
    target_precompile_headers(${layer}_tests REUSE_FROM test_support)
  endif()
endforeach()

find_package(Qt6 6.4 REQUIRED COMPONENTS Test)
add_library(qt_test_main STATIC qt_main.cpp)
target_link_libraries(qt_test_main PUBLIC GTest::gtest Qt6::Test Qt6::Widgets)

test_program(panels glasshouse_panels qt_test_main)
if(TARGET panels_tests)
  target_precompile_headers(panels_tests PRIVATE <QApplication> <QMainWindow> <QTest> <gmock/gmock.h> <gtest/gtest.h>)
endif()

test_program(app glasshouse_desktop qt_test_main)
add_dependencies(app_tests glasshouse glasshouse-cli)

# The hardware again, under the sanitizers, for the tests that run random guests.
file(GLOB_RECURSE hardware CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/engine/core/*.cpp ${PROJECT_SOURCE_DIR}/engine/media/*.cpp
     ${PROJECT_SOURCE_DIR}/engine/line/line.cpp ${PROJECT_SOURCE_DIR}/engine/line/bsc/frame.cpp ${PROJECT_SOURCE_DIR}/engine/s360/*.cpp)
list(FILTER hardware EXCLUDE REGEX "/media/(images/|cartridge)")
file(GLOB guests CONFIGURE_DEPENDS s360/random_*.cpp)
add_executable(sanitized_tests ${hardware} ${guests} s360/machine.cpp support/scratch_folder.cpp)
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
target_compile_options(sanitized_tests PRIVATE ${sanitizers})
target_link_options(sanitized_tests PRIVATE ${sanitizers})
target_link_libraries(sanitized_tests PRIVATE glasshouse_resources fmt::fmt Boost::headers GTest::gmock GTest::gtest_main)
target_precompile_headers(sanitized_tests PRIVATE ${GLASSHOUSE_STANDARD_HEADERS})
# Lint knows each file by its own target.
set_target_properties(sanitized_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
add_dependencies(tests sanitized_tests)
gtest_discover_tests(sanitized_tests TEST_PREFIX sanitized. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# Benchmarks are built with the tests, so that they keep compiling, and are run by hand.
find_package(benchmark REQUIRED)
file(GLOB benchmarks CONFIGURE_DEPENDS benchmarks/*_benchmark.cpp)
foreach(source IN LISTS benchmarks)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE glasshouse_desktop test_support benchmark::benchmark)
  add_dependencies(${name} glasshouse glasshouse-cli)
  add_dependencies(tests ${name})
endforeach()
foreach(name crje scaling soak)
  target_sources(${name}_benchmark PRIVATE site/running_site.cpp)
endforeach()
target_sources(scaling_benchmark PRIVATE site/submitted_deck.cpp)
target_sources(station_benchmark PRIVATE station/work_station.cpp)
target_link_libraries(desktop_benchmark PRIVATE Qt6::Test)
