# Release programs load only the C library. That saves about a millisecond and 1.7 MiB on every run, and lets one
# package serve several releases of a distribution.
option(LAZYTA_SELF_CONTAINED "Link libraries into the release programs, where static ones exist" ON)

add_library(lazyta_embedded_fmt OBJECT EXCLUDE_FROM_ALL cmake/embedded_fmt.cpp)
lazyta_target(lazyta_embedded_fmt)
target_link_libraries(lazyta_embedded_fmt PRIVATE fmt::fmt-header-only)

find_library(PUGIXML_ARCHIVE libpugixml.a)
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.a
                OUTPUT_VARIABLE cxx_archive OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT LAZYTA_SELF_CONTAINED OR NOT CMAKE_BUILD_TYPE STREQUAL "Release" OR NOT PUGIXML_ARCHIVE
   OR NOT EXISTS "${cxx_archive}")
  return()
endif()

set(lazyta_is_self_contained ON)
# The shared libraries stay on the link line, and are dropped because nothing is left for them to define.
foreach(program lazyta lazyta_4_1 lazyta-certify)
  target_link_libraries(${program} PRIVATE lazyta_embedded_fmt $<LINK_LIBRARY:WHOLE_ARCHIVE,${PUGIXML_ARCHIVE}>)
  target_link_options(${program} PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed,--gc-sections)
endforeach()
set_property(SOURCE apps/cli/log.cpp TARGET_DIRECTORY lazyta_apps APPEND
             PROPERTY COMPILE_OPTIONS -USPDLOG_COMPILED_LIB -USPDLOG_SHARED_LIB -DFMT_HEADER_ONLY)
