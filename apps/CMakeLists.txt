find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(spdlog REQUIRED)

add_subdirectory(web)

lazyta_layer(apps)
target_compile_definitions(lazyta_apps PRIVATE LAZYTA_VERSION="${PROJECT_VERSION}")
# Loading spdlog's shared library would add a quarter to the time of a small run.
target_link_libraries(lazyta_apps PUBLIC lazyta_api fmt::fmt
                                  PRIVATE lazyta_page CLI11::CLI11 nlohmann_json::nlohmann_json pugixml::pugixml
                                          spdlog::spdlog_header_only)
# The standard headers cost more than these small files, so they compile as one. Each heavy library has its own unit.
set_target_properties(lazyta_apps PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(cli/log.cpp cli/settings.cpp formats/json.cpp web/report.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# No time is spent here, so quick compiling counts for more.
target_compile_options(lazyta_apps PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(lazyta cli/main.cpp)
lazyta_target(lazyta)
target_link_libraries(lazyta PRIVATE lazyta_apps)
set_target_properties(lazyta PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Some clients insist on this name.
add_custom_command(TARGET lazyta POST_BUILD
                   COMMAND ${CMAKE_COMMAND} -E create_symlink lazyta $<TARGET_FILE_DIR:lazyta>/verifyta)

# Clients that were written for UPPAAL 4.x need that name too, so theirs has a folder of its own.
add_executable(lazyta_4_1 cli/main_4_1.cpp)
lazyta_target(lazyta_4_1)
target_link_libraries(lazyta_4_1 PRIVATE lazyta_apps)
set_target_properties(lazyta_4_1 PROPERTIES OUTPUT_NAME verifyta
                                            RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/verifyta-4.1)
# Whoever builds lazyta gets both.
add_dependencies(lazyta lazyta_4_1)
