lazyta_layer(library lazyta.cpp loading_limits.cpp)
target_link_libraries(lazyta_library PUBLIC lazyta_checker)
