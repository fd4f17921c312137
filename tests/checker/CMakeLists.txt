lazyta_test(checker laziness_test.cpp limits_test.cpp queries_test.cpp threads_test.cpp machine_test.cpp whole_file_test.cpp
            LINK lazyta_api)
set_tests_properties(checker PROPERTIES LABELS threads)
