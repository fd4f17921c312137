# The certifier shares the frontend and the step rules with the verifier. It can include and link nothing else.
lazyta_layer(certifier)
target_link_libraries(lazyta_certifier PUBLIC lazyta_steps lazyta_frontend fmt::fmt)
set_target_properties(lazyta_certifier PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

add_executable(lazyta-certify main.cpp)
lazyta_target(lazyta-certify)
target_compile_definitions(lazyta-certify PRIVATE LAZYTA_VERSION="${PROJECT_VERSION}")
target_link_libraries(lazyta-certify PRIVATE lazyta_certifier)
