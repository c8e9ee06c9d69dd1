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

function(register_tests name)
  add_dependencies(tests ${name}_tests)
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

# The program NAME_tests, from the folder NAME.
function(test_program name)
  glasshouse_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  if(NOT sources)
    return()
  endif()
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE test_support ${ARGN})
  register_tests(${name})
endfunction()

foreach(layer core media line s360 ibm1130 station dataset language os conversation crje tso site)
  test_program(${layer} glasshouse_${layer} GTest::gtest_main)
  if(TARGET ${layer}_tests)
    target_precompile_headers(${layer}_tests REUSE_FROM test_support)
  endif()
endforeach()

add_subdirectory(fuzz)

if(GLASSHOUSE_SANITIZER STREQUAL "address")
  return()
endif()

find_package(Qt6 6.4 REQUIRED COMPONENTS Test)
add_library(qt_test_main STATIC qt_main.cpp)
target_link_libraries(qt_test_main PUBLIC GTest::gtest Qt6::Test Qt6::Widgets)

test_program(panels glasshouse_panels qt_test_main)
if(TARGET panels_tests)
  target_precompile_headers(panels_tests PRIVATE <QApplication> <QMainWindow> <QTest> <gmock/gmock.h> <gtest/gtest.h>)
endif()

test_program(app glasshouse_desktop qt_test_main)
add_dependencies(app_tests glasshouse glasshouse-cli)

# The threading test by itself. Only the thread sanitizer's build can link it; the others know it for the lint's sake.
add_executable(threading_test thread_sanitizer_main.cpp)
target_link_libraries(threading_test PRIVATE glasshouse_host test_support Qt6::Test)
if(GLASSHOUSE_SANITIZER STREQUAL "thread")
  target_sources(threading_test PRIVATE app/threading_test.cpp ../app/desktop/room_thread.cpp)
  file(STRINGS thread_sanitizer_main.cpp wrappers REGEX "__wrap_")
  list(TRANSFORM wrappers REPLACE ".*__wrap_([A-Za-z0-9_]+).*" "LINKER:--wrap=\\1")
  target_link_options(threading_test PRIVATE ${wrappers})
endif()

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
foreach(name crje scaling soak system34 tso)
  target_sources(${name}_benchmark PRIVATE site/running_site.cpp)
endforeach()
target_sources(scaling_benchmark PRIVATE site/submitted_deck.cpp)
target_sources(station_benchmark PRIVATE station/work_station.cpp)
target_link_libraries(desktop_benchmark PRIVATE Qt6::Test)
