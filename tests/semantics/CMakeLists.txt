lazyta_test(semantics code_test.cpp ranges_test.cpp steps_test.cpp LINK lazyta_semantics)
