lazyta_layer(semantics blocked.cpp blocked_window.cpp cell_ranges.cpp codec.cpp compiler.cpp differences.cpp drift.cpp effects.cpp extents.cpp firing.cpp idle_metas.cpp machine.cpp memo.cpp program.cpp range.cpp range_evaluation.cpp range_walk.cpp ranges.cpp state.cpp static_bounds.cpp step.cpp successors.cpp terms.cpp)
target_link_libraries(lazyta_semantics PUBLIC lazyta_frontend PRIVATE fmt::fmt)
# As one unit, so that the inner loop is inlined across its files.
set_target_properties(lazyta_semantics PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(lazyta_semantics PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:--param=inline-unit-growth=100>)
