# One library for each layer, linked only to the layers that it may use.
# Each layer's tests link that library alone, so a call that goes upward fails to link.

function(engine_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;NEEDS")
  list(TRANSFORM arg_USES PREPEND glasshouse_)
  glasshouse_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  if(NOT sources)
    add_library(glasshouse_${name} INTERFACE)
    target_link_libraries(glasshouse_${name} INTERFACE ${arg_USES})
    return()
  endif()
  add_library(glasshouse_${name} STATIC ${sources})
  target_link_libraries(glasshouse_${name} PUBLIC ${arg_USES} fmt::fmt Boost::headers PRIVATE ${arg_NEEDS})
  target_compile_options(glasshouse_${name} PRIVATE ${GLASSHOUSE_WARNINGS})
  if(name STREQUAL core)
    target_precompile_headers(glasshouse_core PRIVATE ${GLASSHOUSE_STANDARD_HEADERS})
  else()
    target_precompile_headers(glasshouse_${name} REUSE_FROM glasshouse_core)
  endif()
endfunction()

engine_library(core NEEDS glasshouse_resources)
engine_library(view USES core)
engine_library(media USES core NEEDS PkgConfig::zstd ZLIB::ZLIB BZip2::BZip2)
engine_library(line USES core)
engine_library(s360 USES core media line)
engine_library(ibm1130 USES core media line)
engine_library(dataset USES core media)
engine_library(language USES core)
engine_library(os USES s360 dataset language)
engine_library(conversation USES os NEEDS PkgConfig::sodium)
engine_library(crje USES conversation)
engine_library(rje USES conversation)
engine_library(tso USES conversation)
engine_library(station USES ibm1130 line media core)
engine_library(site USES view crje rje tso station NEEDS tomlplusplus::tomlplusplus PkgConfig::sodium)

# The resident stub is assembler source, and our own assembler turns it into bytes for the operating system.
add_executable(embed_stub ${PROJECT_SOURCE_DIR}/app/tools/embed_stub.cpp)
target_link_libraries(embed_stub PRIVATE glasshouse_language)
target_compile_options(embed_stub PRIVATE ${GLASSHOUSE_WARNINGS})
set(stub_source ${CMAKE_CURRENT_SOURCE_DIR}/os/supervisor/resident_stub.asm)
add_custom_command(
  OUTPUT assembled_stub.cpp
  COMMAND embed_stub ${stub_source} assembled_stub.cpp
  DEPENDS embed_stub ${stub_source}
  VERBATIM)
target_sources(glasshouse_os PRIVATE assembled_stub.cpp)
