# The certifier trusts this room, so it is a library of its own that sees only the frontend.
lazyta_layer(steps)
target_link_libraries(lazyta_steps PUBLIC lazyta_frontend)
set_target_properties(lazyta_steps PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
