# Compiler settings, and the functions that every target is declared with.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Qt asks for -fPIC, and a precompiled header serves only files with the same flags.
add_compile_options(-fPIC -fno-semantic-interposition)
include_directories(${PROJECT_SOURCE_DIR})

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
      CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${CCACHE})
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>
                      "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()

set(GLASSHOUSE_WARNINGS -Wall -Wextra -Wconversion -Werror)
set(GLASSHOUSE_STANDARD_HEADERS <algorithm> <array> <chrono> <deque> <filesystem> <functional> <map> <memory>
    <optional> <set> <span> <string> <variant> <vector> <fmt/core.h>)

set(GLASSHOUSE_SANITIZER "" CACHE STRING "With Clang: address, which builds the engine alone, or thread")
if(GLASSHOUSE_SANITIZER)
  include(${CMAKE_CURRENT_LIST_DIR}/Sanitizers.cmake)
endif()

# Every source and header below a folder.
function(glasshouse_sources result folder)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.hpp)
  set(${result} ${found} PARENT_SCOPE)
endfunction()
