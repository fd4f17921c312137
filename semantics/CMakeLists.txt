add_subdirectory(steps)

lazyta_layer(semantics EXCEPT steps)
target_link_libraries(lazyta_semantics PUBLIC lazyta_steps lazyta_frontend PRIVATE fmt::fmt)
lazyta_inner_loop(semantics "^code/(machine|memo|outcomes|program|state|static_bounds)|/(closure|order|representatives|resets|state_space|symmetry)\\.cpp")

# Without Xbyak, or on another processor, the model's code always runs as bytecode.
find_path(XBYAK_INCLUDE_DIR xbyak/xbyak.h)
if(XBYAK_INCLUDE_DIR AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  target_include_directories(lazyta_semantics SYSTEM PRIVATE ${XBYAK_INCLUDE_DIR})
  target_compile_definitions(lazyta_semantics PUBLIC $<BUILD_INTERFACE:LAZYTA_HAS_XBYAK>)
endif()
set_source_files_properties(code/native/x86_64.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1)
