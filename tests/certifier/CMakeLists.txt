lazyta_test(certifier document.cpp id_models.cpp support.cpp abstraction_test.cpp false_reductions_test.cpp
            files_test.cpp format_test.cpp graph_test.cpp hidden_test.cpp reduced_test.cpp run_test.cpp search_test.cpp
            shortcuts_test.cpp stubborn_test.cpp temporal_test.cpp
            LINK lazyta_certifier lazyta_api lazyta_checker lazyta_random_networks lazyta_replay)
target_compile_definitions(certifier_test PRIVATE STORED_CERTIFICATES="${CMAKE_CURRENT_SOURCE_DIR}/version-1"
                                                  CERTIFY_PROGRAM="$<TARGET_FILE:lazyta-certify>")
add_dependencies(certifier_test lazyta-certify)
