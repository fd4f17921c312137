add_subdirectory(steps)

lazyta_layer(semantics EXCEPT steps)
target_link_libraries(lazyta_semantics PUBLIC lazyta_steps lazyta_frontend PRIVATE fmt::fmt)
# As one unit, so that the inner loop is inlined across its files.
set_target_properties(lazyta_semantics PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(lazyta_semantics PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:--param=inline-unit-growth=100>)
