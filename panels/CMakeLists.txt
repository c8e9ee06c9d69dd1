glasshouse_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
list(FILTER sources EXCLUDE REGEX "/sound/module/")
add_library(glasshouse_panels STATIC ${sources})
set_target_properties(glasshouse_panels PROPERTIES AUTOMOC ON)
target_link_libraries(glasshouse_panels PUBLIC glasshouse_view Qt6::Widgets)
target_compile_options(glasshouse_panels PRIVATE ${GLASSHOUSE_WARNINGS})
target_compile_definitions(glasshouse_panels PRIVATE GLASSHOUSE_VERSION="${PROJECT_VERSION}")
target_precompile_headers(glasshouse_panels PRIVATE
  <algorithm> <array> <chrono> <deque> <functional> <map> <optional> <variant> <vector>
  <QAbstractButton> <QAbstractScrollArea> <QAbstractSlider> <QApplication> <QJsonArray> <QJsonObject>
  <QKeyEvent> <QMainWindow> <QPainter> <QPainterPath> <QRawFont> <QScrollArea> <QScrollBar>)

# Sound is a module that is loaded only when it is switched on. The path is from the parent of the programs' folder.
set(module_folder lib/glasshouse)
set_source_files_properties(sound/sounds.cpp PROPERTIES COMPILE_DEFINITIONS
  GLASSHOUSE_SPEAKER_MODULE="${module_folder}/speaker${CMAKE_SHARED_MODULE_SUFFIX}")
if(TARGET Qt6::Multimedia)
  add_library(glasshouse_speaker MODULE sound/module/qt_speaker.cpp)
  set_target_properties(glasshouse_speaker PROPERTIES
    PREFIX "" OUTPUT_NAME speaker LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${module_folder})
  target_link_libraries(glasshouse_speaker PRIVATE Qt6::Multimedia)
  target_compile_options(glasshouse_speaker PRIVATE ${GLASSHOUSE_WARNINGS})
  add_dependencies(glasshouse_panels glasshouse_speaker)
  install(TARGETS glasshouse_speaker LIBRARY DESTINATION ${module_folder})
endif()

file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
qt_add_resources(glasshouse_panels manual PREFIX /manual BASE ${PROJECT_SOURCE_DIR}
  FILES ${PROJECT_SOURCE_DIR}/README.md ${manual})
