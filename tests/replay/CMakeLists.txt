add_library(lazyta_replay STATIC moment.cpp replay.cpp)
lazyta_target(lazyta_replay)
set_target_properties(lazyta_replay PROPERTIES UNITY_BUILD ON)
target_compile_options(lazyta_replay PRIVATE -O1)
target_include_directories(lazyta_replay PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(lazyta_replay PUBLIC lazyta_frontend PRIVATE lazyta_semantics)

add_executable(replay main.cpp)
lazyta_target(replay)
target_link_libraries(replay PRIVATE lazyta_replay lazyta_api fmt::fmt)

lazyta_test(replay replay_test.cpp LINK lazyta_replay)
