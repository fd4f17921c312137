cmake_minimum_required(VERSION 3.25)
project(lazyta VERSION 0.1.0 DESCRIPTION "A verifier for networks of timed automata" LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/layers.cmake)

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

foreach(layer zones frontend semantics checker api)
  add_subdirectory(${layer})
endforeach()
add_library(lazyta::lazyta ALIAS lazyta_api)
set_target_properties(lazyta_api PROPERTIES EXPORT_NAME lazyta)

# Inside another project, the library is all there is.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

option(BUILD_TESTING "Build the tests" ON)
option(LAZYTA_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
option(LAZYTA_KERNEL_BENCHMARK "Build the benchmark of the zone kernels (needs Google Benchmark)" OFF)

block()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_subdirectory(apps)
  add_subdirectory(certifier)
  if(LAZYTA_KERNEL_BENCHMARK)
    add_subdirectory(benchmarks)
  endif()
endblock()
include(cmake/self_contained.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

include(cmake/install.cmake)
