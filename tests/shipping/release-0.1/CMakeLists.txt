cmake_minimum_required(VERSION 3.25)
project(check LANGUAGES CXX)

set(LAZYTA_GIT_URL "" CACHE STRING "Build lazyta from this repository instead of using the installed one")
if(LAZYTA_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(lazyta GIT_REPOSITORY ${LAZYTA_GIT_URL} GIT_TAG origin/main)
  FetchContent_MakeAvailable(lazyta)
else()
  find_package(lazyta 0.1 REQUIRED)
endif()

add_executable(check check.cpp)
target_link_libraries(check PRIVATE lazyta::lazyta)
