find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

lazyta_layer(checker)
target_include_directories(lazyta_checker SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(lazyta_checker PUBLIC lazyta_zones lazyta_semantics PRIVATE fmt::fmt Threads::Threads)
# As one unit, so that the inner loop is inlined across its files.
set_target_properties(lazyta_checker PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(lazyta_checker PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:--param=inline-unit-growth=100>)
