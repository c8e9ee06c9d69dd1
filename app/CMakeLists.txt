set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(${GLASSHOUSE_WARNINGS})

# What both programs use to run a room: the engine's loop, the bridges and the host's clock.
glasshouse_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/host)
add_library(glasshouse_host STATIC ${sources})
target_link_libraries(glasshouse_host PUBLIC glasshouse_site Qt6::Core Qt6::Network Qt6::SerialPort)
target_precompile_headers(glasshouse_host PRIVATE ${GLASSHOUSE_STANDARD_HEADERS} <QCoreApplication> <QTcpServer> <QTimer>)

glasshouse_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/cli)
add_executable(glasshouse-cli ${sources})
target_link_libraries(glasshouse-cli PRIVATE glasshouse_host CLI11::CLI11)

glasshouse_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/desktop)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(glasshouse_desktop STATIC ${sources})
target_link_libraries(glasshouse_desktop PUBLIC glasshouse_host glasshouse_panels)
target_precompile_headers(glasshouse_desktop PRIVATE ${GLASSHOUSE_STANDARD_HEADERS} <QApplication> <QDialog> <QMainWindow>)

add_executable(glasshouse desktop/main.cpp)
target_link_libraries(glasshouse PRIVATE glasshouse_desktop CLI11::CLI11)

set_source_files_properties(cli/main.cpp desktop/main.cpp PROPERTIES
    COMPILE_DEFINITIONS GLASSHOUSE_VERSION="${PROJECT_VERSION}"
    # Parsing a command line needs no speed, and takes a long time to optimise.
    COMPILE_OPTIONS -O0)
