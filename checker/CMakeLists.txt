find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

lazyta_layer(checker)
target_include_directories(lazyta_checker SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(lazyta_checker PUBLIC lazyta_zones lazyta_semantics PRIVATE fmt::fmt Threads::Threads)
lazyta_inner_loop(checker "^(graph|storage|liveness)/|^reach/(explore|passed|search|waiting|worker)")
