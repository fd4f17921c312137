add_library(lazyta_random_networks STATIC
  add_branch_points.cpp add_clock_starts.cpp add_counters.cpp add_invalid_guards.cpp add_metas.cpp add_stopwatches.cpp
  add_wrapping.cpp code_text.cpp network.cpp random_network.cpp random_queries.cpp replicas.cpp
  templates.cpp)
lazyta_target(lazyta_random_networks)
set_target_properties(lazyta_random_networks PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(lazyta_random_networks PRIVATE -O0)
target_include_directories(lazyta_random_networks PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(lazyta_random_networks PRIVATE fmt::fmt)

add_library(lazyta_oracle STATIC
  evaluation.cpp grid.cpp metas.cpp region.cpp rules.cpp searches.cpp state_graph.cpp time.cpp
  grid_judge.cpp judge.cpp oracle.cpp shrink.cpp)
lazyta_target(lazyta_oracle)
set_target_properties(lazyta_oracle PROPERTIES UNITY_BUILD ON)
target_compile_options(lazyta_oracle PRIVATE -O2)
target_link_libraries(lazyta_oracle PUBLIC lazyta_random_networks lazyta_api PRIVATE lazyta_checker lazyta_replay fmt::fmt)

lazyta_test(oracle agreement_test.cpp oracle_test.cpp ranges_test.cpp reductions_test.cpp shortcuts_test.cpp
            steering_test.cpp stopwatch_test.cpp LINK lazyta_oracle)
