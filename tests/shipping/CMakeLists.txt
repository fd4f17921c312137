# The library's example, built here so that it is compiled and linted with everything else.
add_executable(library_example ${PROJECT_SOURCE_DIR}/examples/library/check.cpp)
lazyta_target(library_example)
target_link_libraries(library_example PRIVATE lazyta::lazyta)

# release-0.1/ is that example as first released. It never changes, and must build against every installation.
add_library(released_example OBJECT EXCLUDE_FROM_ALL release-0.1/check.cpp)
lazyta_target(released_example)
target_link_libraries(released_example PRIVATE lazyta::lazyta)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME shipping COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/test_shipping.py)
set_property(TEST shipping PROPERTY ENVIRONMENT
  CMAKE=${CMAKE_COMMAND} BUILD=${PROJECT_BINARY_DIR} SOURCE=${PROJECT_SOURCE_DIR}
  SELF_CONTAINED=${lazyta_is_self_contained}
  CMAKE_GENERATOR=${CMAKE_GENERATOR} CXX=${CMAKE_CXX_COMPILER} CXXFLAGS=${CMAKE_CXX_FLAGS})
