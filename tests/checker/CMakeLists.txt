lazyta_test(checker laziness_test.cpp limits_test.cpp liveness_test.cpp queries_test.cpp shortcuts_test.cpp
            threads_test.cpp machine_test.cpp whole_file_test.cpp LINK lazyta_api lazyta_replay)
set_tests_properties(checker PROPERTIES LABELS threads)

lazyta_test(search bounds_rules_test.cpp search_test.cpp state_tree_test.cpp steering_test.cpp storage_test.cpp
            LINK lazyta_checker rapidcheck)
set_tests_properties(search PROPERTIES LABELS threads)
