find_package(pugixml REQUIRED)
find_package(pegtl REQUIRED)
find_path(UTFCPP_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)

lazyta_layer(frontend)
target_include_directories(lazyta_frontend SYSTEM PRIVATE ${UTFCPP_INCLUDE_DIR})
target_link_libraries(lazyta_frontend PRIVATE fmt::fmt pugixml::pugixml $<BUILD_INTERFACE:taocpp::pegtl>)
set_target_properties(lazyta_frontend PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 9)
set_source_files_properties(syntax/grammar.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
