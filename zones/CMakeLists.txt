find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)

lazyta_layer(zones)
target_include_directories(lazyta_zones SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
# Highway's assertions call into its library, which is otherwise not needed.
target_compile_definitions(lazyta_zones PRIVATE HWY_IS_DEBUG_BUILD=0)
# Highway includes this file again for each vector target, so it cannot share a unit with others.
set_source_files_properties(kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
