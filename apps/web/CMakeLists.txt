# The scripts share one scope, in this order.
set(scripts dom text run layers layout drawing automata chart values player findings queries main)
list(TRANSFORM scripts REPLACE "(.+)" "${CMAKE_CURRENT_SOURCE_DIR}/page/\\1.js")
set(styles theme page diagrams)
list(TRANSFORM styles REPLACE "(.+)" "${CMAKE_CURRENT_SOURCE_DIR}/page/\\1.css")
set(page ${CMAKE_CURRENT_BINARY_DIR}/page.cpp)
add_custom_command(
  OUTPUT ${page}
  COMMAND ${CMAKE_COMMAND} "-DSCRIPTS=${scripts}" "-DSTYLES=${styles}" -DOUTPUT=${page} -P embed.cmake
  DEPENDS embed.cmake page/page.html ${scripts} ${styles}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Embedding the report's page"
  VERBATIM)
set_source_files_properties(${page} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)

add_library(lazyta_page STATIC ${page})
lazyta_target(lazyta_page)
target_include_directories(lazyta_page PRIVATE ${PROJECT_BINARY_DIR}/layers/apps)
