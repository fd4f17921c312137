find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

add_library(faulty_disk MODULE faulty_disk.cpp)
lazyta_target(faulty_disk)

# A sanitizer reserves terabytes of address space, which no limit on it survives, and it must be loaded first.
string(REGEX MATCH "-fsanitize=" sanitized "${CMAKE_CXX_FLAGS}")
add_test(NAME apps COMMAND Python3::Interpreter -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR})
set_property(TEST apps PROPERTY ENVIRONMENT
  LAZYTA=$<TARGET_FILE:lazyta> LAZYTA_4_1=$<TARGET_FILE:lazyta_4_1> LAZYTA_FAULTY_DISK=$<TARGET_FILE:faulty_disk>
  LAZYTA_SANITIZED=${sanitized})
