lazyta_test(semantics accesses_test.cpp code_test.cpp derived_invariants_test.cpp idle_metas_test.cpp
            interval_evaluator_test.cpp native_test.cpp outcomes_test.cpp ranges_test.cpp steps_test.cpp
            LINK lazyta_semantics lazyta_random_networks)
